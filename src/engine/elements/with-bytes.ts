import { createElement, type ReactElement, type ReactNode } from 'react';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { BlobLike } from '../../model/messages/inspect-media.js';
import { currentRun } from '../evaluate/run.js';
import { defineComponent } from '../react/define-component.js';

interface ReadProps {
  blob: BlobLike;
  toContent(bytes: Uint8Array): unknown;
}

const ReadBlob = /* @__PURE__ */ defineComponent({ name: 'ReadBlob' }, ({ blob, toContent }: ReadProps): ReactNode => {
  const what = blob.name ? `The file ${JSON.stringify(blob.name)}` : 'A Blob';
  if (currentRun()?.mode === 'sync') {
    throw new PromptError('async-in-sync', `${what} must be read, which a synchronous render cannot wait for.`, {
      fix: 'Use `await render(…)`, or pass its bytes: `await file.arrayBuffer()`.',
    });
  }
  return blob.arrayBuffer().then(
    (buffer) => toContent(new Uint8Array(buffer)) as Awaited<ReactNode>,
    (cause: unknown) => {
      const fix = 'If it stands for a file on disk, that may have changed or gone. Open it again.';
      throw new PromptError('invalid-prop', `${what} cannot be read.`, { fix, cause });
    },
  );
});

/** Content that is made from the bytes of a `File` or a `Blob`. They are read only if the render reaches it. */
export function withBytes(blob: BlobLike, toContent: ReadProps['toContent']): ReactElement {
  return createElement(ReadBlob, { blob, toContent });
}
