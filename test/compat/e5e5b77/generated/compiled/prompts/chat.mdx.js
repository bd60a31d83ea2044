// Written by `promptree generate`. Edits will be lost.
import { promptModule as _module, promptPath as _promptPath, System as _System, Messages as _Messages } from "promptree/core";
const _pt = _module(JSON.parse("{\"format\":2,\"name\":\"chat\",\"path\":\"prompts/chat.mdx\",\"source\":\"<System cache=\\\"1h\\\">You help cyclists.</System>\\n<Messages messages={data.history} priority={1} compact repair />\\n\",\"meta\":{},\"sites\":[{\"line\":1,\"column\":1},{\"line\":1,\"column\":1},{\"line\":1,\"column\":1,\"prose\":\"You help cyclists.\",\"props\":{\"names\":[\"cache\"]}},{\"line\":2,\"column\":1,\"keys\":[\"data\",\"history\"],\"text\":\"data.history\"},{\"line\":2,\"column\":1},{\"line\":2,\"column\":1,\"props\":{\"names\":[\"messages\",\"priority\",\"compact\",\"repair\"]}}],\"layouts\":[{\"lines\":[{\"parts\":[0],\"at\":1,\"hollow\":true},{\"parts\":[1],\"at\":2,\"hollow\":true}],\"holes\":[{\"line\":1,\"column\":1,\"separator\":\"\\n\"},{\"line\":2,\"column\":1,\"separator\":\"\\n\"}]}],\"uses\":[{\"name\":\"System\",\"site\":1},{\"name\":\"Messages\",\"site\":4}],\"unpaired\":[],\"ids\":[\"system\",\"messages\"],\"reads\":{\"when\":false,\"priority\":false},\"hash\":\"9748ceb2d1232bbf\"}"), { System: _System, Messages: _Messages });
const frontmatter = _pt.meta;
const _prompt = _pt.prompt(undefined, () => [], ([_c0, _c1], _fix) => {
const _constants = [_fix(_pt.element(2, _c0, { "cache": "1h", children: "You help cyclists." }))];
return (_data) => {
const data = _data;
const props = _data;
return _pt.flow(0, [
_constants[0], 
_pt.element(5, _c1, { "messages":  _promptPath(_pt, 3, data?.history, data), "priority": (1), "compact": true, "repair": true })]);
};
});
export default _prompt;
