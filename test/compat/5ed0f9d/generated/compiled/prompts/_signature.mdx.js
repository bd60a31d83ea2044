// Written by `promptree generate`. Edits will be lost.
import { promptModule as _module } from "promptree/core";
const _pt = _module(JSON.parse("{\"format\":1,\"name\":\"signature\",\"path\":\"prompts/_signature.mdx\",\"source\":\"Sign as the {props.team} team.\\n\",\"meta\":{},\"sites\":[{\"line\":1,\"column\":1},{\"line\":1,\"column\":14,\"keys\":[\"props\",\"team\"],\"text\":\"props.team\"}],\"layouts\":[{\"lines\":[{\"parts\":[\"Sign as the \",0,\" team.\"],\"at\":1,\"glued\":true}],\"holes\":[{\"line\":1,\"column\":13,\"separator\":\"\"}]}],\"uses\":[],\"unpaired\":[],\"ids\":[]}"), {  });
const frontmatter = _pt.meta;
const _prompt = _pt.prompt(undefined, () => [], ([], _fix) => {
const _constants = [];
return (_data) => {
const data = _data;
const props = _data;
return _pt.flow(0, [
_pt.path(1, props?.team, props)]);
};
});
export default _prompt;
