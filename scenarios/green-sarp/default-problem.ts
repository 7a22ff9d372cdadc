/** What a command or a plan is about unless it says otherwise. Apart from the rest, so that naming it loads nothing. */
export const DEFAULT_PROBLEM = 'green-sarp';
