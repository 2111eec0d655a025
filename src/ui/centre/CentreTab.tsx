export function CentreTab() {
  return null;
}
