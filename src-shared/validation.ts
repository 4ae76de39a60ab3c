import type { ZodError } from 'zod';

/** The first thing wrong with a value, with the path to it. */
export function describeIssue({ issues: [issue] }: ZodError): string {
  return issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}.` : `${issue.message}.`;
}
