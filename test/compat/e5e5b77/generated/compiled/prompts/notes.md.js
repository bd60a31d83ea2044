// Written by `promptree generate`. Edits will be lost.
import { promptModule as _module } from "promptree/core";
const _pt = _module(JSON.parse("{\"format\":2,\"name\":\"plain-notes\",\"path\":\"prompts/notes.md\",\"source\":\"---\\nname: plain-notes\\n---\\nOnly prose: {data.x} <Purpose>\\n\",\"meta\":{\"name\":\"plain-notes\"},\"sites\":[{\"line\":1,\"column\":1}],\"layouts\":[{\"lines\":[{\"parts\":[\"Only prose: {data.x} <Purpose>\"],\"at\":4}],\"holes\":[]}],\"uses\":[],\"unpaired\":[],\"ids\":[],\"reads\":{\"when\":false,\"priority\":false},\"hash\":\"036ef21b94444d5a\"}"), {  });
const frontmatter = _pt.meta;
const _prompt = _pt.prompt(undefined, () => [], ([], _fix) => {
const _constants = [];
return (_data) => {
const data = _data;
const props = _data;
return _pt.flow(0, []);
};
});
export default _prompt;
