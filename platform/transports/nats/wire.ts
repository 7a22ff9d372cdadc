// Turns and reports as text. What is decoded has the same form as if it had been made on this thread.
import { z } from 'zod';
import { seal } from '../../acl/content.js';
import { compose, type AclMessage, type MessageDraft } from '../../acl/message.js';
import { TURNED_AWAY, type Turn, type TurnReport } from '../../agent/turn.js';
import { parseShared, stringifyShared } from './shared-json.js';

const count = z.int().min(0);
const data = z
  .unknown()
  .optional()
  .transform((value) => seal(value, 'data'));

const message = z
  .looseObject({
    sender: z.string(),
    replyBy: z.number().optional(),
    userDefined: z.record(z.string(), z.string()).optional(),
  })
  .transform((fields) => compose(fields.sender, fields as unknown as MessageDraft));

const turnSchema = z.object({
  round: count,
  orders: z.array(
    z.discriminatedUnion('type', [
      z.object({
        type: z.literal('start'),
        agent: count,
        name: z.string(),
        agentType: z.string(),
        args: data,
        platformSeed: z.string(),
        life: count,
        mailboxCapacity: z.number().min(1),
        portable: z.boolean(),
      }),
      z.object({
        type: z.literal('stop'),
        agent: count,
        graceful: z.boolean(),
        wantsResult: z.boolean().optional(),
      }),
    ]),
  ),
  /** Each message once, with the agents that get it. A message's deliveries follow each other, which keeps their order. */
  mail: z.array(z.tuple([message, z.array(count)])),
  inspect: z.boolean(),
  timeIsUp: z.boolean().optional(),
});

const effect = z.object({ agent: count });
const reportSchema = z.object({
  effects: z.array(
    z.discriminatedUnion('type', [
      effect.extend({ type: z.literal('sent'), message }),
      effect.extend({ type: z.literal('returned'), message, reason: z.enum(TURNED_AWAY) }),
      effect.extend({ type: z.literal('gave-up'), receivers: z.array(z.string()), replyWith: z.string() }),
      effect.extend({
        type: z.literal('stopped'),
        result: data,
        unread: z.array(z.tuple([z.string(), count])),
      }),
      effect.extend({
        type: z.literal('failed'),
        thrown: z.object({
          name: z.string(),
          message: z.string(),
          stack: z.string(),
          place: z.string().optional(),
        }),
      }),
      effect.extend({
        type: z.literal('log'),
        level: z.enum(['error', 'warn', 'info', 'debug']),
        text: z.string(),
      }),
      effect.extend({ type: z.literal('report'), data }),
      effect.extend({
        type: z.literal('waiting'),
        waitsFor: z.string(),
        nearMisses: z.array(z.string()),
        idle: z.boolean(),
      }),
    ]),
  ),
  wakeAt: z.number().min(0).refine(Number.isInteger).nullable(),
  onlyIdleTimers: z.boolean().optional(),
  depths: z.array(z.tuple([count, count])).optional(),
  unrepeatable: z.string().optional(),
});

function decode<Schema extends z.ZodType>(schema: Schema, text: string): z.output<Schema> {
  const result = schema.safeParse(parseShared(text));
  if (result.success) return result.data;
  const [{ path, message: cause }] = result.error.issues;
  throw new Error(`${path.join('.')}: ${cause}`);
}

export function encodeTurn({ messages, recipients, ...rest }: Turn): string {
  const mail: [AclMessage, number[]][] = [];
  messages.forEach((each, index) => {
    if (each !== messages[index - 1]) mail.push([each, []]);
    mail[mail.length - 1][1].push(recipients[index]);
  });
  return stringifyShared({ ...rest, mail });
}

export function decodeTurn(text: string): Turn {
  const { mail, ...rest } = decode(turnSchema, text);
  return {
    ...rest,
    messages: mail.flatMap(([each, agents]) => agents.map(() => each)),
    recipients: mail.flatMap(([, agents]) => agents),
  };
}

export const encodeReport = (report: TurnReport): string => stringifyShared(report);

export const decodeReport = (text: string): TurnReport => decode(reportSchema, text);
