export { PromptError } from '../model/errors/prompt-error.js';
export { type ParseReplyOptions, type PartialReply, parseReply } from '../providers/reply/parse-reply.js';
export { type StreamReplyOptions, streamReply } from '../providers/reply/stream-reply.js';
