/** A value as text, without running its getters. Engines word their errors by variable names, so only own messages count. */
function show(value, depth = 4) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'function';
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Error) return value.message.startsWith('own') ? `${value.name}(${value.message})` : value.name;
  if (depth === 0) return '...';
  if (Array.isArray(value))
    return `[${Array.from(value, (item, at) => (at in value ? show(item, depth - 1) : 'hole')).join(', ')}]`;
  const properties = Object.keys(value).map((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    return `${key}: ${'value' in property ? show(property.value, depth - 1) : 'accessor'}`;
  });
  return `{${properties.join(', ')}}`;
}

module.exports = { show };
