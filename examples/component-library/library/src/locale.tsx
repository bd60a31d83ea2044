// React's own createContext and useContext do not exist in a Next.js route handler. promptree's work everywhere.
import { createContext, useContext } from 'promptree/core';
import type { ReactNode } from 'react';

const LocaleContext = createContext('en-GB');

export interface LocaleProps {
  /** The customer's language and region, such as `de-DE`. */
  locale: string;
  children?: ReactNode;
}

/** Sets the locale for every component inside it. Without this component, the locale is `en-GB`. */
export function Locale({ locale, children }: LocaleProps) {
  return <LocaleContext.Provider value={locale}>{children}</LocaleContext.Provider>;
}

/** The locale of the nearest `Locale`. */
export function useLocale(): string {
  return useContext(LocaleContext);
}

/** The English name of the locale's language, such as "German (Germany)". */
export function Language() {
  return new Intl.DisplayNames('en', { type: 'language' }).of(useLocale());
}

/** An amount in euros, written as the locale writes it. */
export function Money({ amount }: { amount: number }) {
  return new Intl.NumberFormat(useLocale(), { style: 'currency', currency: 'EUR' }).format(amount);
}
