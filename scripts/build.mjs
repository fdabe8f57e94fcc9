// Through the API, because tsdown's own command warns about Node 20 at every start.
import { build } from 'tsdown';

await build({ logLevel: 'error' });
