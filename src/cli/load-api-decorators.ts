// jiti's Babel reads TypeScript's experimental decorators, but lacks the plugin that finishes a decorated property.

interface Node {
  type: string;
  name?: string;
  callee?: Node;
  arguments?: Node[];
}

interface Property extends Node {
  key: Node;
  value?: Node | null;
  computed: boolean;
  decorators?: Node[] | null;
  definite?: boolean;
  declare?: boolean;
}

interface PropertyPath {
  node: Property;
  scope: { generateUidIdentifier(name: string): Node };
  replaceWith(node: Node): void;
  remove(): void;
}

interface Program {
  traverse(visitor: { ClassProperty(path: PropertyPath): void; Decorator?(): void }): void;
}

type Builder = 'callExpression' | 'classPrivateProperty' | 'privateName' | 'stringLiteral' | 'thisExpression';

interface Babel {
  types: Record<Builder, (...parts: unknown[]) => Node>;
}

/** A Babel plugin that lets a class with decorated properties have instances. It reports each decorator that it meets. */
export function decoratorsPlugin(onDecorator: () => void): (babel: Babel) => object {
  const onlyDeclared = new WeakSet<Property>();

  // Babel refuses `@Column() name!: string` and `@Column() declare name: string`.
  const removeMarks = ({ node }: PropertyPath): void => {
    delete node.definite;
    if (!node.declare || !node.decorators?.length) return;
    delete node.declare;
    onlyDeclared.add(node);
  };

  return ({ types }) => {
    // Babel starts the property with a call that throws. A private field in its place defines the property at the
    // same moment, unless the decorator has made it an accessor.
    const define = (path: PropertyPath, file: { addHelper(name: string): Node }): void => {
      const { key, value, computed } = path.node;
      if (!value?.callee?.name?.includes('initializerWarningHelper')) return;
      if (onlyDeclared.has(path.node)) return path.remove();
      const name = key.type === 'Identifier' && !computed ? types.stringLiteral(key.name) : key;
      const parts = [types.thisExpression(), name, ...value.arguments!];
      const call = types.callExpression(file.addHelper('initializerDefineProperty'), parts);
      const field = types.privateName(path.scope.generateUidIdentifier('decorated'));
      path.replaceWith(types.classPrivateProperty(field, call));
    };
    return {
      visitor: {
        Program: {
          enter: (program: Program): void => program.traverse({ ClassProperty: removeMarks, Decorator: onDecorator }),
          exit: (program: Program, file: Parameters<typeof define>[1]): void =>
            program.traverse({ ClassProperty: (path) => define(path, file) }),
        },
      },
    };
  };
}
