// V8 keeps a property's getter among its long-lived objects. A getter that was made for one result would therefore keep
// that whole render alive until the next full garbage collection. So all results share their getters, and each result
// holds its own functions under a symbol.

const MAKERS = /* @__PURE__ */ Symbol('promptree.lazy');

/** The descriptor of each lazy field, by its name. */
const descriptors = /* @__PURE__ */ new Map<string, PropertyDescriptor>();

/** A copy of an object in which each function has become a field that calls the function when it is read. */
export function withLazyFields(fields: Record<string, unknown>): object {
  const lazy: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(fields)) {
    if (typeof value === 'function') Object.defineProperty(lazy, name, descriptorFor(name));
    else lazy[name] = value;
  }
  return Object.defineProperties(lazy, {
    // A proxy may return another value for a property only if that property is configurable.
    [MAKERS]: { value: fields, configurable: true },
    // Without this, Node's console would show `[Getter]`.
    [Symbol.for('nodejs.util.inspect.custom')]: { value: () => ({ ...lazy }) },
  });
}

function descriptorFor(name: string): PropertyDescriptor {
  if (!descriptors.has(name)) {
    descriptors.set(name, {
      enumerable: true,
      configurable: true,
      get(this: { [MAKERS]: Record<string, () => unknown> }) {
        return this[MAKERS][name]!();
      },
      set(value: unknown) {
        Object.defineProperty(this, name, { value, writable: true });
      },
    });
  }
  return descriptors.get(name)!;
}

/** A function that calls `make` the first time, and then returns the same value. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
