/** @jsxImportSource react */
import type { ReactElement } from 'react';
import type { Api } from '../protocol.js';

interface Props {
  sizes: Api['sizes']['answer'] | undefined;
  maxTokens: number | undefined;
  change(maxTokens: number | undefined): void;
}

/** A slider from the required content to all of it, and a field for any other budget. */
export function Budget({
  sizes: { required, whole } = { required: 0, whole: 0 },
  maxTokens,
  change,
}: Props): ReactElement {
  const isFixed = required >= whole;
  return (
    <div className="budget">
      <label htmlFor="budget">Budget</label>
      <input
        id="budget"
        type="range"
        title="Budget (b)"
        min={isFixed ? 0 : required}
        max={whole}
        disabled={isFixed}
        value={Math.min(maxTokens ?? whole, whole)}
        onChange={({ target }) => change(target.valueAsNumber < whole ? target.valueAsNumber : undefined)}
      />
      <input
        type="text"
        inputMode="numeric"
        aria-label="Most tokens"
        placeholder="none"
        maxLength={9}
        value={maxTokens ?? ''}
        onChange={({ target }) => /^\d*$/.test(target.value) && change(target.value ? Number(target.value) : undefined)}
      />
      <p className="quiet">
        {isFixed
          ? whole > 0 && 'Nothing has a priority, so nothing can go.'
          : `${required.toLocaleString('en')} required, ${whole.toLocaleString('en')} with everything`}
      </p>
    </div>
  );
}
