import { goShopping } from './shopping';

goShopping(process.argv[2] ?? 'http://127.0.0.1:3000/api/v2', console.log).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
