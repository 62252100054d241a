// Only XML's own five entities and numbered characters are known, so nothing can expand or name another file.
const CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;

export function decodeEntities(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[\da-f]{1,6}));/gi, (entity, name, digits) => {
    if (name) return CHARACTERS[name.toLowerCase()];
    const code = Number(`0${digits}`);
    return code > 0 && code <= LAST_CODE_POINT ? String.fromCodePoint(code) : entity;
  });
}
