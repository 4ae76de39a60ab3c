#!/usr/bin/env node
// Commands load their heavy modules when they run, so that each starts with only what it needs.
import { Command, CommanderError } from 'commander';
import { version } from 'virtual:build';
import { messageOf, MissingFactsError, SettingError } from '../../../src-shared/errors';
import { LockError } from '../../device/errors';
import { addCaptureCommands } from './capture-commands';
import { addFileCommands } from './file-commands';
import { EXIT, printable } from './output';
import { addServerCommands } from './server-commands';
import { addSurveyCommands } from './survey-commands';
import { addUnitCommands } from './unit-commands';

const FLAG_OF_FACT = { format: '--format', rate: '--rate', center: '--center', frequencyUnit: '--limit-unit' };

function fail(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  const flags =
    error instanceof MissingFactsError
      ? error.missing.map((fact) => FLAG_OF_FACT[fact])
      : error instanceof LockError
        ? ['--take-lock']
        : [];
  console.error(printable(`fieldsweep: ${messageOf(error)}${flags.length > 0 ? ` Give ${flags.join(' and ')}.` : ''}`));
  return error instanceof SettingError || error instanceof MissingFactsError ? EXIT.usage : EXIT.failed;
}

const program = new Command('fieldsweep')
  .description('Spectrum analysis with ThinkRF real-time analyzers, and of recordings.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help for the options.');
for (const addCommands of [addServerCommands, addCaptureCommands, addUnitCommands, addFileCommands, addSurveyCommands])
  addCommands(program);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => process.exit());
program.parseAsync().catch((error: unknown) => (process.exitCode = fail(error)));
