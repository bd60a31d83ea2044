// For compiled and generated modules: the components that read stored messages. See runtime.ts.

export { Messages } from '../../components/messages/messages.js';
export { ChatHistory } from '../../components/structure/chat-history.js';
