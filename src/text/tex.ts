const SMALL =
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega';
/** Those that look like a Latin letter have no command. */
const CAPITAL = 'A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega';

const GREEK = new Map([
  ...SMALL.split(' ').map((name, at) => [String.fromCodePoint(0x3b1 + at), name] as const),
  ...CAPITAL.split(' ').map((name, at) => [String.fromCodePoint(0x391 + at), name] as const),
]);

/** A name for the text of a pdfLaTeX document, which takes no Greek letter as it is. */
export function asTex(name: string): string {
  const written = [...name.normalize('NFKC')].map((letter) => {
    const greek = GREEK.get(letter);
    if (greek) return greek.length === 1 ? greek : `$\\${greek}$`;
    return letter === '_' ? '\\_' : letter;
  });
  return written.join('').replaceAll('$$', '');
}
