// The library's declarations as one file. The compiler's own would bring along those of the whole engine.

import ts from 'typescript';

const ENTRY = 'src/cli/library.ts';

export function libraryTypes(): string {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram([ENTRY], ts.parseJsonConfigFileContent(config, ts.sys, '.').options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ENTRY)!)!);
  const own = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isFunction = (symbol: ts.Symbol): boolean => Boolean(own(symbol).flags & ts.SymbolFlags.Function);
  const names = new Map(
    exported.filter((one) => !isFunction(one)).map((one) => [checker.getDeclaredTypeOfSymbol(own(one)), one.name]),
  );

  const commentOf = (symbol: ts.Symbol): string => {
    const words = ts.displayPartsToString(own(symbol).getDocumentationComment(checker));
    return words ? `/** ${words.replaceAll('\n', ' ')} */\n` : '';
  };
  const member = (symbol: ts.Symbol): string => {
    const name = /^\w+$/.test(symbol.name) ? symbol.name : JSON.stringify(symbol.name);
    const isOptional =
      symbol.flags & ts.SymbolFlags.Optional ||
      (symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) && symbol.valueDeclaration.initializer);
    const type = checker.getTypeOfSymbol(symbol);
    return `${name}${isOptional ? '?' : ''}: ${named(isOptional ? withoutUndefined(type) : type)}`;
  };
  const withoutUndefined = (type: ts.Type): ts.Type =>
    type.isUnion() && !type.types.some(({ flags }) => flags & ts.TypeFlags.Null)
      ? checker.getNonNullableType(type)
      : type;
  const named = (type: ts.Type): string => names.get(type) ?? spelt(type);
  const spelt = (type: ts.Type): string => {
    const parts = (): string[] => checker.getTypeArguments(type as ts.TypeReference).map(named);
    if (type.isUnion()) return type.types.map(named).join(' | ').replace('false | true', 'boolean');
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
    if (checker.isTupleType(type)) return `readonly [${parts().join(', ')}]`;
    if (checker.isArrayType(type)) return `ReadonlyArray<${parts()[0]}>`;
    if (type.symbol?.name === 'Promise') return `Promise<${parts()[0]}>`;
    if (/^(Float|U?[Ii]nt)\d+Array$/.test(type.symbol?.name)) return type.symbol.name;
    const members = [
      ...checker.getPropertiesOfType(type).map((one) => `${commentOf(one)}readonly ${member(one)};`),
      ...checker.getIndexInfosOfType(type).map((index) => `readonly [name: string]: ${named(index.type)};`),
    ];
    return `{\n${members.join('\n').replace(/^/gm, '  ')}\n}`;
  };

  const declarations = exported.map((symbol) => {
    if (!isFunction(symbol)) {
      const body = spelt(checker.getDeclaredTypeOfSymbol(own(symbol)));
      return body.startsWith('{') ? `export interface ${symbol.name} ${body}` : `export type ${symbol.name} = ${body};`;
    }
    const [signature] = checker.getTypeOfSymbol(own(symbol)).getCallSignatures();
    return `export function ${symbol.name}(${signature.parameters.map(member).join(', ')}): ${named(signature.getReturnType())};`;
  });
  return declarations.map((declaration, at) => `${commentOf(exported[at])}${declaration}\n`).join('\n');
}
