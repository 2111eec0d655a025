import { messageOf } from '../../core/errors.ts';
import { explainMissingCode, isMissingCode, KEPT } from '../../state/release/missingCode.ts';

/** Before React is there, the message is one that index.html holds ready. */
export async function showFailedStart(error: unknown): Promise<void> {
  console.error(error);
  const message = document.getElementById('failed-start')!;
  message.querySelector('p')!.textContent = isMissingCode(error)
    ? await explainMissingCode()
    : `${messageOf(error).replace(/\.?$/, '.')} ${KEPT}`;
  message.hidden = false;
}
