// Written by `promptree generate`. Edits will be lost.
import { promptModule as _module } from "promptree/core";
const _pt = _module(JSON.parse("{\"format\":2,\"name\":\"ticket\",\"path\":\"prompts/_ticket.mdx\",\"source\":\"Ticket {props.id} is {props.priority}.\\n\",\"meta\":{},\"sites\":[{\"line\":1,\"column\":1},{\"line\":1,\"column\":9,\"keys\":[\"props\",\"id\"],\"text\":\"props.id\"},{\"line\":1,\"column\":23,\"keys\":[\"props\",\"priority\"],\"text\":\"props.priority\"}],\"layouts\":[{\"lines\":[{\"parts\":[\"Ticket \",0,\" is \",1,\".\"],\"at\":1,\"glued\":true}],\"holes\":[{\"line\":1,\"column\":8,\"separator\":\"\"},{\"line\":1,\"column\":22,\"separator\":\"\"}]}],\"uses\":[],\"unpaired\":[],\"ids\":[],\"reads\":{\"when\":false,\"priority\":true},\"hash\":\"5f9682c3bb136e00\"}"), {  });
const frontmatter = _pt.meta;
const _prompt = _pt.prompt(undefined, () => [], ([], _fix) => {
const _constants = [];
return (_data) => {
const data = _data;
const props = _data;
return _pt.flow(0, [
_pt.path(1, props?.id, props), 
_pt.path(2, props?.priority, props)]);
};
});
export default _prompt;
