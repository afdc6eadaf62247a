// Colours only: whether the text is right is for the engine to say.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

import { isTermFile } from '../work/format';

const words = (text: string) => new Set(text.split(' '));
const OF_BOTH = 'kind type typeabbrev accumulate import pi sigma is not infix infixl infixr prefix prefixr postfix postfixl';
const TEYJUS = words(`${OF_BOTH} module sig end accum_sig use_sig local localkind closed exportdef useonly`);
const ELPI = words(`${OF_BOTH} pred func mode macro namespace shorten external as`);
const LAMBDA = words('let in');

interface State {
  openComments: number;
  inString: boolean;
}

function comment(stream: StringStream, state: State): string {
  while (state.openComments > 0 && !stream.eol()) {
    if (stream.match('*/')) state.openComments--;
    else if (stream.match('/*')) state.openComments++;
    else stream.next();
  }
  return 'comment';
}

function string(stream: StringStream, state: State): string {
  stream.match(/^(?:[^"\\]|\\.?)*/);
  state.inString = stream.eat('"') === undefined;
  return 'string';
}

function language(keywords: Set<string>): Extension {
  const isLambda = keywords === LAMBDA;
  return StreamLanguage.define<State>({
    startState: () => ({ openComments: 0, inString: false }),
    token(stream, state) {
      if (state.openComments > 0) return comment(stream, state);
      if (state.inString || stream.eat('"')) return string(stream, state);
      if (stream.eatSpace()) return null;
      if (stream.match(isLambda ? /^(?:%|--).*/ : /^%.*/)) return 'comment';
      if (stream.match('/*')) {
        state.openComments = 1;
        return comment(stream, state);
      }
      if (stream.match(/^\d+(?:\.\d+)?/)) return 'number';
      if (stream.match(isLambda ? /^[\\λ][\w' ]*\./ : /^[A-Za-z_][\w']*\\/)) return 'labelName';
      if (stream.match(/^[A-Z_][\w']*/)) return 'variableName';
      if (stream.match(/^[a-z][\w'-]*/)) return keywords.has(stream.current()) ? 'keyword' : null;
      if (stream.match(/^[-+*/^<>=~:|&!;\\@?]+/)) return 'operator';
      stream.next();
      return null;
    },
    languageData: { commentTokens: { line: isLambda ? '--' : '%' } },
  });
}

const LANGUAGES = { teyjus: language(TEYJUS), elpi: language(ELPI), lambda: language(LAMBDA) };

// style.css has the colours, for light and dark.
const CLASSES = syntaxHighlighting(
  HighlightStyle.define(
    (['comment', 'string', 'number', 'keyword', 'operator', 'variableName', 'labelName'] as const).map((name) => ({
      tag: tags[name],
      class: `token-${name}`,
    })),
  ),
);

export function coloursFor(name: string): Extension {
  if (!/\.(mod|sig|elpi|lam)$/.test(name)) return [];
  return [CLASSES, isTermFile(name) ? LANGUAGES.lambda : /\.elpi$/i.test(name) ? LANGUAGES.elpi : LANGUAGES.teyjus];
}
