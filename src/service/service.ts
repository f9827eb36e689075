// What an editor can ask about a text. Make one Source of the text and pass it to each feature; plain data comes back.
export { complete, type Completion, type CompletionKind, type Completions } from './completion';
export { format } from './format/format';
export { hover } from './hover';
export { inlays } from './inlays';
export { findOccurrences } from './navigation';
export { firstEquation, hasSearch, outline, type OutlineKind } from './outline';
export { prepareRename, rename } from './rename';
export { signatureHelp } from './signature';
export { Source } from './source';
