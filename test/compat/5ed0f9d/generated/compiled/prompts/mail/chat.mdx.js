// Written by `promptree generate`. Edits will be lost.
import { promptModule as _module, System as _System, Identity as _Identity, Documents as _Documents, Tools as _Tools, Tool as _Tool, Table as _Table, OutputFormat as _OutputFormat, Messages as _Messages, User as _User, UserInput as _UserInput } from "promptree/core";
import { z as z } from "zod";
const _pt = _module(JSON.parse("{\"format\":1,\"name\":\"chat\",\"path\":\"prompts/mail/chat.mdx\",\"source\":\"---\\ngroup: mail\\n---\\nimport { z } from 'zod'\\nexport const schema = z.object({ question: z.string(), history: z.array(z.any()), notes: z.array(z.string()).default([]) })\\nexport default ({ children }) => <>{children}</>\\n\\n<System cache>\\n  <Identity role=\\\"a mechanic\\\" />\\n  <Documents documents={data.notes} priority={1} />\\n  <Tools>\\n    <Tool name=\\\"find\\\" description=\\\"Finds a part.\\\" parameters={{ type: 'object', properties: { q: { type: 'string' } } }} />\\n  </Tools>\\n  <Table rows={[{ part: 'chain', price: 20 }]} />\\n  <OutputFormat schema={{ type: 'object', properties: { answer: { type: 'string' } } }} />\\n</System>\\n<Messages messages={data.history} priority={2} />\\n<User>\\n  <UserInput>{await Promise.resolve(data.question)}</UserInput>\\n</User>\\n\",\"meta\":{\"group\":\"mail\"},\"sites\":[{\"line\":1,\"column\":1},{\"line\":6,\"column\":34},{\"line\":8,\"column\":1},{\"line\":9,\"column\":3},{\"line\":9,\"column\":3},{\"line\":10,\"column\":3},{\"line\":10,\"column\":3},{\"line\":11,\"column\":3},{\"line\":12,\"column\":5},{\"line\":12,\"column\":5},{\"line\":11,\"column\":3},{\"line\":14,\"column\":3},{\"line\":14,\"column\":3},{\"line\":15,\"column\":3},{\"line\":15,\"column\":3},{\"line\":8,\"column\":1},{\"line\":17,\"column\":1},{\"line\":17,\"column\":1},{\"line\":18,\"column\":1},{\"line\":19,\"column\":3},{\"line\":19,\"column\":15},{\"line\":19,\"column\":3},{\"line\":18,\"column\":1}],\"layouts\":[{\"lines\":[{\"parts\":[0],\"at\":9,\"hollow\":true},{\"parts\":[1],\"at\":10,\"hollow\":true},{\"parts\":[2],\"at\":11,\"hollow\":true},{\"parts\":[3],\"at\":14,\"hollow\":true},{\"parts\":[4],\"at\":15,\"hollow\":true}],\"holes\":[{\"line\":9,\"column\":3,\"separator\":\"\\n\"},{\"line\":10,\"column\":3,\"separator\":\"\\n\"},{\"line\":11,\"column\":3,\"separator\":\"\\n\"},{\"line\":14,\"column\":3,\"separator\":\"\\n\"},{\"line\":15,\"column\":3,\"separator\":\"\\n\"}]},{\"lines\":[{\"parts\":[],\"at\":4,\"hollow\":true},{\"parts\":[],\"at\":5,\"hollow\":true},{\"parts\":[],\"at\":6,\"hollow\":true},{\"parts\":[0],\"at\":8,\"gap\":\"\\n\",\"hollow\":true},{\"parts\":[1],\"at\":17,\"hollow\":true},{\"parts\":[2],\"at\":18,\"hollow\":true}],\"holes\":[{\"line\":8,\"column\":1,\"separator\":\"\\n\"},{\"line\":17,\"column\":1,\"separator\":\"\\n\"},{\"line\":18,\"column\":1,\"separator\":\"\\n\"}]}],\"uses\":[{\"name\":\"System\",\"site\":2},{\"name\":\"Identity\",\"site\":3},{\"name\":\"Documents\",\"site\":5},{\"name\":\"Tools\",\"site\":7},{\"name\":\"Tool\",\"site\":8},{\"name\":\"Table\",\"site\":11},{\"name\":\"OutputFormat\",\"site\":13},{\"name\":\"Messages\",\"site\":16},{\"name\":\"User\",\"site\":18},{\"name\":\"UserInput\",\"site\":19}],\"unpaired\":[],\"ids\":[\"system\",\"identity\",\"documents\",\"tools\",\"tool\",\"table\",\"output-format\",\"messages\",\"user\",\"user-input\"]}"), { System: _System, Identity: _Identity, Documents: _Documents, Tools: _Tools, Tool: _Tool, Table: _Table, OutputFormat: _OutputFormat, Messages: _Messages, User: _User, UserInput: _UserInput });
const frontmatter = _pt.meta;
const schema = z.object({ question: z.string(), history: z.array(z.any()), notes: z.array(z.string()).default([]) });
const _layout = ({ children }) => _pt.element(1, _pt.Fragment, { children: children });
const _prompt = _pt.prompt(schema, () => [], ([_c0, _c1, _c2, _c3, _c4, _c5, _c6, _c7, _c8, _c9], _fix) => {
const _constants = [_fix(_pt.element(4, _c1, { "role": "a mechanic" })), _fix(_pt.element(10, _c3, { children: 
_pt.element(9, _c4, { "name": "find", "description": "Finds a part.", "parameters": ({ type: 'object', properties: { q: { type: 'string' } } }) }) })), _fix(_pt.element(12, _c5, { "rows": ([{ part: 'chain', price: 20 }]) })), _fix(_pt.element(14, _c6, { "schema": ({ type: 'object', properties: { answer: { type: 'string' } } }) }))];
return (_data) => {
const data = _data;
const props = _data;
return _pt.element(0, _layout, { ..._data, children: _pt.flow(1, [
_pt.element(15, _c0, { "cache": true, children: _pt.children(0, [
_constants[0], 
_pt.element(6, _c2, { "documents": data?.notes, "priority": (1) }), 
_constants[1], 
_constants[2], 
_constants[3]]) }), 
_pt.element(17, _c7, { "messages": data?.history, "priority": (2) }), 
_pt.element(22, _c8, { children: 
_pt.element(21, _c9, { children: 
_pt.run(20, async () => (await Promise.resolve(data.question))) }) })]) });
};
});
export { schema as schema };
export default _prompt;
