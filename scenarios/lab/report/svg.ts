import { init } from 'echarts';
import type { Figure } from './figure.js';

/** About the text width of an A4 page, at which the labels keep a readable size. */
const WIDTH = 640;

export function toSvg({ option, height }: Figure): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height });
  try {
    chart.setOption({ ...option, backgroundColor: '#fff' });
    // XML allows no control characters, which a user's name might hold.
    return chart.renderToSVGString().replace(/[^\P{Cc}\t\n]/gu, ' ');
  } finally {
    chart.dispose();
  }
}
