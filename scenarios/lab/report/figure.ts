import type { EChartsOption } from 'echarts';

export type { Figure } from '../../../agents/problem.js';

/** Okabe and Ito's colours, which readers with colour blindness can tell apart. Their yellow is too faint for a line. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#888888'];
const DASHES = ['solid', 'dashed', 'dotted'];
const LEGEND_ENTRIES_A_ROW = 3;

export function colourOf(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** The style of the line of one of several rivals, which stays apart from the others in black and white too. */
export function lineOf(name: string, index: number): object {
  return {
    type: 'line',
    name,
    showSymbol: false,
    color: colourOf(index),
    lineStyle: { type: DASHES[index % DASHES.length] },
  };
}

export function valueAxis(name: string, more: object = {}): object {
  return { type: 'value', name, nameLocation: 'middle', nameGap: 30, scale: true, ...more };
}

/** The frame of a chart, with room for a legend if it has entries. */
export function axes(xAxis: object, yAxis: object, legendEntries = 0): EChartsOption {
  const legendHeight = 24 * Math.ceil(legendEntries / LEGEND_ENTRIES_A_ROW);
  return {
    animation: false,
    textStyle: { fontFamily: 'Helvetica, Arial, sans-serif' },
    grid: { left: 16, right: 30, top: 16 + legendHeight, bottom: 16, outerBoundsContain: 'all' },
    legend: { show: legendEntries > 0, top: 0 },
    // Drawn as text, so that no name can become HTML.
    tooltip: { renderMode: 'richText' },
    xAxis,
    yAxis,
  };
}
