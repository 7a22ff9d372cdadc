import type { AclMessage } from './message.js';
import { isSameForeignName } from './names.js';
import { isPerformative } from './performatives.js';

const TEMPLATE_FIELDS = [
  'performative',
  'sender',
  'conversationId',
  'inReplyTo',
  'replyWith',
  'protocol',
  'ontology',
  'language',
  'encoding',
] as const;

export type TemplateField = (typeof TEMPLATE_FIELDS)[number];

/** Matches a message that has all these values. `{}` matches every message. */
export type FieldTemplate = { readonly [Field in TemplateField]?: AclMessage[Field] };

export class CombinedTemplate {
  constructor(
    readonly operator: 'and' | 'or' | 'not',
    readonly parts: readonly Template[],
  ) {
    parts.forEach(assertTemplate);
  }
}

/** Selects messages: by field, by a function, or by `and`, `or` and `not` of other templates. */
export type Template = FieldTemplate | CombinedTemplate | ((message: AclMessage) => boolean);

/** The template of a call that gives none. */
export const ANY: Template = {};

export const and = (...parts: Template[]): Template => new CombinedTemplate('and', parts);
export const or = (...parts: Template[]): Template => new CombinedTemplate('or', parts);
export const not = (part: Template): Template => new CombinedTemplate('not', [part]);

export function isFieldTemplate(template: Template): template is FieldTemplate {
  return typeof template !== 'function' && !(template instanceof CombinedTemplate);
}

const fields = new Set<string>(TEMPLATE_FIELDS);

/** A misspelt field would otherwise match every message, and a misspelt performative none. */
export function assertTemplate(template: Template): void {
  if (!isFieldTemplate(template)) return;
  for (const key in template) {
    if (key !== 'performative' && !fields.has(key))
      throw new TypeError(`a template has no field "${key}"; it has ${TEMPLATE_FIELDS.join(', ')}`);
  }
  const performative: unknown = template.performative;
  if (performative !== undefined && !isPerformative(performative)) {
    throw new TypeError(`${JSON.stringify(performative)} is not a FIPA performative`);
  }
}

export function matches(template: Template, message: AclMessage): boolean {
  if (template === ANY) return true;
  if (typeof template === 'function') return template(message);
  return template instanceof CombinedTemplate
    ? matchesParts(template, message)
    : matchesFields(template, message);
}

function matchesParts({ operator, parts }: CombinedTemplate, message: AclMessage): boolean {
  if (operator === 'and') return parts.every((part) => matches(part, message));
  return parts.some((part) => matches(part, message)) === (operator === 'or');
}

function matchesFields(template: FieldTemplate, message: AclMessage): boolean {
  // Spelt out, because a loop over the names is several times slower and every delivery comes here.
  return (
    (template.performative === undefined || template.performative === message.performative) &&
    (template.sender === undefined ||
      template.sender === message.sender ||
      isSameForeignName(template.sender, message.sender)) &&
    (template.conversationId === undefined || template.conversationId === message.conversationId) &&
    (template.inReplyTo === undefined || template.inReplyTo === message.inReplyTo) &&
    (template.replyWith === undefined || template.replyWith === message.replyWith) &&
    (template.protocol === undefined || template.protocol === message.protocol) &&
    (template.ontology === undefined || template.ontology === message.ontology) &&
    (template.language === undefined || template.language === message.language) &&
    (template.encoding === undefined || template.encoding === message.encoding)
  );
}

/** The field values that every matching message must have. */
export function requiredValues(template: Template): [TemplateField, string][] {
  if (typeof template === 'function') return [];
  if (template instanceof CombinedTemplate) {
    return template.operator === 'and' ? template.parts.flatMap(requiredValues) : [];
  }
  return Object.entries<string | undefined>(template).filter(
    (entry): entry is [TemplateField, string] => entry[1] !== undefined,
  );
}

export function describeTemplate(template: Template): string {
  if (typeof template === 'function') return `${template.name || 'a function'} accepts it`;
  if (template instanceof CombinedTemplate) {
    const parts = template.parts.map((part) => `(${describeTemplate(part)})`);
    return template.operator === 'not' ? `not ${parts[0]}` : parts.join(` ${template.operator} `);
  }
  const tests = requiredValues(template).map(([field, value]) => `${field} is ${JSON.stringify(value)}`);
  return tests.join(' and ') || 'anything goes';
}

export function hasFunction(template: Template): boolean {
  return (
    typeof template === 'function' ||
    (template instanceof CombinedTemplate && template.parts.some(hasFunction))
  );
}
