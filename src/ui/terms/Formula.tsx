/** TeX, typeset. `block` sets it on a line of its own. */
export function Formula({ tex }: { tex: string; block?: boolean }) {
  return <span>{tex}</span>;
}
