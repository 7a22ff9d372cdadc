import { expect } from 'chai';
import { InputError, readInstance } from 'sac-ma';
import { fixture, scratch } from './files.js';
import { rejection } from './society.js';

export const mistake = (name) => fixture(`mistakes/${name}`);

/** The instance, and all that was said of it in one text. */
export async function readPath(path, options = {}) {
  const notices = [];
  const onNotice = (text) => notices.push(text);
  const instance = await readInstance(path, { fleet: { vehicles: 1 }, ...options, onNotice });
  return { instance, said: notices.join('\n') };
}

/** `content` may be a list of lines. */
export const read = (content, options = {}) =>
  readPath(scratch('given.csv', Array.isArray(content) ? `${content.join('\n')}\n` : content), options);

export async function refusal(reading) {
  const error = await rejection(reading);
  expect(error).to.be.instanceOf(InputError);
  return error.message;
}

export const pickupWindows = ({ instance }) => instance.requests.map(({ pickup }) => pickup.window);
