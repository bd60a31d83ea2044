import { test } from 'vitest';
import { aiSdkChecks } from '../support/ai-sdk-checks.js';
import * as histories from './samples/histories.js';

test.each(Object.entries(aiSdkChecks(histories)))('%s', (_, check) => check());
