/** The names that a compiled module imports from another entry point than `promptree/runtime`. */
const NAMES_BY_ENTRY = {
  'promptree/runtime-history': 'ChatHistory Messages',
  'promptree/runtime-data':
    'Attachment Dialog Document Documents Fields Image Json OutputFormat Schema Table Tool ToolCall ToolResult Tools Truncate Yaml',
  'promptree/core': 'markdownComponents',
};

/** The entry point from which a compiled module imports a built-in component or a function of the run time. */
export function runtimeEntryOf(name: string): string {
  return (
    Object.entries(NAMES_BY_ENTRY).find(([, names]) => names.split(' ').includes(name))?.[0] ?? 'promptree/runtime'
  );
}
