// Written by `promptree generate`. Edits will be lost.
import { promptModule as _module } from "promptree/core";
const _pt = _module(JSON.parse("{\"format\":2,\"name\":\"tip\",\"path\":\"prompts/_tip.mdx\",\"source\":\"Check the tyres of the {props.bike} before each ride.\\n\",\"meta\":{},\"sites\":[{\"line\":1,\"column\":1},{\"line\":1,\"column\":25,\"keys\":[\"props\",\"bike\"],\"text\":\"props.bike\"}],\"layouts\":[{\"lines\":[{\"parts\":[\"Check the tyres of the \",0,\" before each ride.\"],\"at\":1,\"glued\":true}],\"holes\":[{\"line\":1,\"column\":24,\"separator\":\"\"}]}],\"uses\":[],\"unpaired\":[],\"ids\":[],\"reads\":{\"when\":false,\"priority\":false},\"hash\":\"fc966606c7272d8b\"}"), {  });
const frontmatter = _pt.meta;
const _prompt = _pt.prompt(undefined, () => [], ([], _fix) => {
const _constants = [];
return (_data) => {
const data = _data;
const props = _data;
return _pt.flow(0, [
_pt.path(1, props?.bike, props)]);
};
});
export default _prompt;
