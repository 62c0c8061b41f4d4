// Preloaded, this makes `express` mean Express 4, for `require` and `import` alike.
require('express4');
require.cache[require.resolve('express')] = require.cache[require.resolve('express4')];
