// npm runs `prepare` both when it installs this package from a git URL, which needs a build, and on `npm ci` in a checkout, which does not.
import { execSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const project = process.env.npm_config_local_prefix;
const isCheckout = project !== undefined && realpathSync(project) === realpathSync('.');

if (!isCheckout) execSync('npm run build', { stdio: 'inherit' });
