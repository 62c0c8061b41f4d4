import { _ } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { replaceKeyword, SAFE_INTEGER } from './keywords';

const LARGEST = Number.MAX_SAFE_INTEGER;

/** Makes checks of numbers hold for the decimal that was sent, and not for the binary number nearest to it. */
export function checkNumbersExactly(ajv: Ajv): void {
  // `JSON.parse` has rounded a larger integer, so the handler would get another id than the client sent.
  ajv.addKeyword({
    keyword: SAFE_INTEGER,
    type: 'number',
    error: { message: `must be an integer from -${LARGEST} to ${LARGEST}` },
    code: (cxt) => cxt.fail(_`Math.abs(${cxt.data}) > ${LARGEST}`),
  });
  replaceKeyword(ajv, 'multipleOf', (cxt) => {
    cxt.pass(_`${cxt.gen.scopeValue('func', { ref: isMultiple })}(${cxt.data}, ${cxt.schemaCode})`);
  });
}

function isMultiple(value: number, divisor: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(divisor)) return value % divisor === 0;
  const quotient = value / divisor;
  // This also serves a divisor that no decimal holds, such as 1 / 3.
  if (Number.isSafeInteger(quotient) && (quotient !== 0 || value === 0)) return true;
  const [digits, exponent] = decimalOf(value);
  const [divisorDigits, divisorExponent] = decimalOf(divisor);
  const scale = 10n ** BigInt(Math.abs(exponent - divisorExponent));
  return (exponent >= divisorExponent ? (digits * scale) % divisorDigits : digits % (divisorDigits * scale)) === 0n;
}

/** The shortest decimal that reads as this number: 19.99 is 1999 × 10⁻². */
function decimalOf(number: number): [digits: bigint, exponent: number] {
  const [mantissa = '', exponent] = number.toExponential().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}
