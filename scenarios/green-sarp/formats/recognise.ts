import { cordeauSource } from './cordeau.js';
import { isNumber } from '../../files/decimals.js';
import { greenVrpSource } from './green-vrp.js';
import { jsonSource } from '../../files/json-source.js';
import { liLimSource } from './li-lim.js';
import { linesOf } from '../../files/lines.js';
import type { ReadOptions } from '../../files/read-text.js';
import { requestTableSource } from './request-table/request-table.js';
import { findSheet } from './request-table/sheet.js';
import { isSartoriBuriol, sartoriBuriolSource } from './sartori-buriol.js';
import type { Source } from '../../files/source.js';
import { filledRows, TextTable, withoutTitles } from '../../files/text-table.js';

/** Tells an instance's format by its content, never by the file's name. */
export function instanceSource(text: string, file: string, { onNotice }: ReadOptions): Source {
  const start = text.trimStart();
  if (start === '' || /^(\{|\[\s*[[{"\]])/.test(start)) return jsonSource(text, file);
  const lines = linesOf(text, file);
  const sheet = findSheet(lines, file);
  if (sheet) return requestTableSource(sheet, onNotice);
  if (isSartoriBuriol(lines)) return sartoriBuriolSource(lines, file);

  const table = new TextTable(withoutTitles(filledRows(lines)), file);
  const header = table.rows.at(0);
  if (!header || start.startsWith('[')) return jsonSource(text, file);
  if (/^id\s+type\s/i.test(header.text)) return greenVrpSource(table);
  if (isNumber(header.cells[0]) && header.cells.length === 5) return cordeauSource(table);
  if (isNumber(header.cells[0]) && header.cells.length === 3) return liLimSource(table);
  throw table.error(
    header,
    'not a known format: expected JSON, a request table (columns kind, pickup_lat and so on), five numbers (Cordeau), three numbers (Li & Lim), "SIZE:" and "NODES" (Sartori & Buriol) or "ID Type Longitude Latitude" (Green VRP)',
  );
}
