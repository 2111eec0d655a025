/** The channels of a file are measurements of their own, so each is a dataset. */
import { quote } from '../core/errors.ts';

/** The name and attributes of a channel's dataset. `label` is what the file calls the channel. */
export const describeChannel = (channel: number, label?: string) => ({
  name: `channel${channel}`,
  attributes: { channel, ...(label && { label }) },
});

export function noteOnChannels(channels: ReturnType<typeof describeChannel>[]): string {
  const names = channels.map(({ name, attributes: { label } }) =>
    label ? `${quote(name)} (${quote(label)})` : quote(name),
  );
  const listed = names.length > 4 ? `${names[0]} to ${names.at(-1)}` : names.join(', ');
  return `The file holds ${names.length} channels: ${listed}. The first is used unless another is given as the dataset.`;
}
