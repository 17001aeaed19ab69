/** How many columns of a terminal a text takes: two for East Asian scripts and emoji, none for combining marks. */
export function widthOf(text: string): number {
  return text
    .replace(/[\u0300-\u036f]|[\u200b-\u200d]|[\ufe00-\ufe0f]/g, '')
    .replace(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g, '  ').length;
}
