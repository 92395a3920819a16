// What is being run, with which tables, and the choice of bearer and module.

import { act } from './api.js';
import { byId, setOptions, setText, setValue } from './dom.js';

const TABLES = {
  bench: 'The built-in tables, which no real unit or PSAP has. Use --tables for the standard\'s.',
  imported: 'From the 3GPP reference code, and not yet verified against a recording.',
  verified: 'From the 3GPP reference code, and verified against a recording.',
};

const bearer = byId('bearer'), profile = byId('profile');
const restart = () => act('restart', { bearer: bearer.value, profile: profile.value });
bearer.addEventListener('change', restart);
profile.addEventListener('change', restart);
byId('restart').addEventListener('click', restart);

export function showHeader({ setup, tables }) {
  setText(byId('tables'), `Modem tables: ${tables}`);
  byId('tables').title = TABLES[tables];
  if (!setup) {
    setText(byId('subject'), 'The PSAP alone, for a unit in bench mode to call');
    return;
  }
  setText(byId('subject'), setup.config_file ? 'Your ecalld in a simulated world' : 'All simulated: nothing real is dialled');
  setOptions(profile, setup.profiles);
  setValue(profile, setup.profile);
  setValue(bearer, setup.bearer);
}
