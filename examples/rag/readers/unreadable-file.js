/** A fault in an upload. Its message is for the person who sent the file, and says what they can do. */
export class UnreadableFile extends Error {}
