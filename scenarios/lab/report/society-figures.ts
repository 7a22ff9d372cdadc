import { axes, colourOf, valueAxis, type Figure } from './figure.js';
import type { MessageLogger } from './message-log.js';
import { capitalised } from './words.js';

const HEIGHT = 520;
const MOST_LABELS = 24;

/** Each agent's bests as [evaluations, value]. The best agent comes last, and is drawn bold. */
export function convergence(
  objective: string,
  sorted: readonly (readonly [string, readonly [number, number][]])[],
): Figure {
  const series = sorted.map(([name, data], place) => {
    const isBest = place === sorted.length - 1;
    const lineStyle = isBest ? { width: 2.5 } : { width: 1, opacity: sorted.length > 20 ? 0.25 : 0.6 };
    return {
      type: 'line' as const,
      name,
      step: 'end' as const,
      showSymbol: false,
      color: colourOf(isBest ? 1 : 0),
      lineStyle,
      data: [...data],
    };
  });
  const caption = `Each agent's best ${objective}.${sorted.length > 0 ? ` The bold line is ${sorted[sorted.length - 1][0]}.` : ''}`;
  return {
    name: 'convergence',
    caption,
    height: HEIGHT,
    option: {
      ...axes(valueAxis("The agent's evaluations", { splitNumber: 4 }), valueAxis(capitalised(objective))),
      series,
    },
  };
}

export function talkMatrix({ log: { agents }, counts }: MessageLogger): Figure {
  const data = counts.flatMap((sent, sender) =>
    [...sent].map(([receiver, count]) => [receiver, sender, count]),
  );
  const axis = (name: string, more: object): object => ({
    type: 'category',
    name,
    nameLocation: 'middle',
    nameGap: 60,
    data: agents,
    ...more,
  });
  const interval = Math.floor(agents.length / MOST_LABELS);
  const frame = axes(
    axis('Receiver', { axisLabel: { interval, rotate: 45 } }),
    axis('Sender', { axisLabel: { interval }, inverse: true }),
  );
  const most = data.reduce((greatest, [, , count]) => Math.max(greatest, count), 1);
  const visualMap = {
    min: 0,
    max: most,
    text: [String(most), '0'],
    right: 0,
    top: 'middle',
    inRange: { color: ['#e3eff8', '#00395a'] },
  };
  const option = {
    ...frame,
    grid: { ...(frame.grid as object), right: 60 },
    visualMap,
    series: [{ type: 'heatmap' as const, progressive: 0, data }],
  };
  return {
    name: 'talk',
    caption: 'Who talked to whom: messages over the whole run.',
    height: HEIGHT,
    option,
  };
}
