import { useEffect } from 'react';

/** Runs an action when its key is pressed, unless the key is being typed into a field. Escape leaves the field. */
export function useKeys(actions: Record<string, () => void>): void {
  useEffect(() => {
    const press = (event: KeyboardEvent): void => {
      const target = event.target as HTMLElement;
      // AltGr, which many keyboards need for brackets, is reported as Ctrl and Alt at once.
      const isCommand = event.metaKey || (event.ctrlKey && !event.altKey);
      if (isCommand || target.closest('dialog')) return;
      if (target.matches('textarea, select, input:not([type=range], [type=radio])')) {
        if (event.key === 'Escape') target.blur();
      } else if (Object.hasOwn(actions, event.key)) {
        event.preventDefault();
        actions[event.key]!();
      }
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  });
}

/** The choice that is some steps from the current one, going round at the ends. */
export function stepFrom<Choice>(choices: readonly Choice[], current: Choice, steps: number): Choice {
  return choices.at((choices.indexOf(current) + steps) % choices.length)!;
}
