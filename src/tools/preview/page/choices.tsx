/** @jsxImportSource react */
import { type ReactElement, useId } from 'react';

interface Props<Choice> {
  label: string;
  className: string;
  choices: readonly Choice[];
  value: Choice;
  choose(choice: Choice): void;
}

/** A row of choices. They are radio buttons underneath, so the arrow keys and screen readers know them. */
export function Choices<Choice extends string>({
  label,
  className,
  choices,
  value,
  choose,
}: Props<Choice>): ReactElement {
  const name = useId();
  return (
    <div role="radiogroup" aria-label={label} className={`choices ${className}`}>
      {choices.map((choice) => (
        <label key={choice}>
          <input type="radio" name={name} checked={choice === value} onChange={() => choose(choice)} />
          {choice}
        </label>
      ))}
    </div>
  );
}
