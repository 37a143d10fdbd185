package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken    tokenKind = iota
	symbolToken           // punctuation or a reserved word
	nameToken
	numberToken
	stringToken
	includeToken // the text is the path
	useToken
)

type token struct {
	kind tokenKind
	text string
	pos  Pos
}

func (t token) describe() string {
	switch t.kind {
	case endToken:
		return "the end of the file"
	case stringToken:
		return "a string"
	case useToken:
		return "'use'"
	}
	return "'" + t.text[:min(len(t.text), 40)] + "'"
}

// lexer splits one source into tokens. It reports faults by panicking with an *Error.
type lexer struct {
	source        *Source
	text          string
	at, lineStart int
	line          int32
	is2025        bool
}

func newLexer(source *Source, is2025 bool) *lexer {
	return &lexer{source: source, text: source.Text, line: 1, is2025: is2025}
}

func (l *lexer) pos() Pos { return Pos{l.source, l.line, int32(l.at - l.lineStart + 1)} }

// advance moves over n bytes that may hold line breaks.
func (l *lexer) advance(n int) {
	for end := l.at + n; l.at < end; l.at++ {
		if l.text[l.at] == '\n' {
			l.line, l.lineStart = l.line+1, l.at+1
		}
	}
}

func (l *lexer) skipBlanks() {
	for l.at < len(l.text) {
		switch rest := l.text[l.at:]; {
		case rest[0] == ' ', rest[0] >= '\t' && rest[0] <= '\r', rest[0] == 0xA0:
			l.advance(1)
		case rest[0] != '/' && rest[0] < utf8.RuneSelf:
			return
		case strings.HasPrefix(rest, "\u00a0"):
			l.at += 2
		case strings.HasPrefix(rest, "\ufeff"):
			l.at += 3
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.at += len(comment)
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				panic(l.pos().Errorf("this comment is never closed; end it with */"))
			}
			l.advance(end + 4)
		default:
			return
		}
	}
}

func (l *lexer) next() token {
	l.skipBlanks()
	pos, rest := l.pos(), l.text[l.at:]
	if rest == "" {
		return token{pos: pos}
	}
	if rest[0] == '"' {
		return token{stringToken, l.quoted(), pos}
	}
	// A name may start with digits, so the longer reading wins.
	number, word := numberLength(rest), wordLength(rest)
	if l.is2025 && IsHex(rest[:word]) {
		number = word
	}
	if number > 0 && number >= word {
		l.at += number
		return token{numberToken, rest[:number], pos}
	}
	if word > 0 {
		l.at += word
		return l.word(rest[:word], pos)
	}
	symbol := rest[:1]
	switch pair := rest[:min(2, len(rest))]; pair {
	case "<=", ">=", "==", "!=", "&&", "||", "<<", ">>":
		symbol = pair
	}
	switch symbol {
	case "&", "|", "~", "<<", ">>":
		if !l.is2025 {
			panic(pos.Errorf("2021.01 has no operator %s", symbol))
		}
	}
	if !strings.Contains("()[]{},;:?.=<>+-*/%^!#&|~", rest[:1]) {
		r, _ := utf8.DecodeRuneInString(rest)
		panic(pos.Errorf("the character %q can only stand in a string or a comment", r))
	}
	l.at += len(symbol)
	return token{symbolToken, symbol, pos}
}

// IsHex tells whether a word is a hexadecimal number, which 2021.01 takes for a name.
func IsHex(word string) bool {
	return len(word) > 2 && word[:2] == "0x" && strings.Trim(word[2:], "0123456789abcdefABCDEF") == ""
}

func (l *lexer) word(text string, pos Pos) token {
	switch text {
	case "module", "function", "if", "else", "for", "let", "each", "assert", "echo", "true", "false", "undef":
		return token{symbolToken, text, pos}
	case "include", "use":
		rest := strings.TrimLeft(l.text[l.at:], " \t\r\n")
		if !strings.HasPrefix(rest, "<") {
			break
		}
		end := strings.IndexAny(rest, ">\n")
		if end < 0 || rest[end] != '>' {
			panic(pos.Errorf("the file name after '%s' is never closed; end it with >", text))
		}
		l.advance(len(l.text) - l.at - len(rest) + end + 1)
		if text == "use" {
			return token{useToken, rest[1:end], pos}
		}
		return token{includeToken, rest[1:end], pos}
	}
	return token{nameToken, text, pos}
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func wordLength(s string) (n int) {
	if s[0] == '$' {
		n++
	}
	for n < len(s) && (isDigit(s[n]) || s[n] == '_' || s[n]|0x20 >= 'a' && s[n]|0x20 <= 'z') {
		n++
	}
	return n
}

func numberLength(s string) int {
	digits := func(i int) int {
		for i < len(s) && isDigit(s[i]) {
			i++
		}
		return i
	}
	n := digits(0)
	if n < len(s) && s[n] == '.' {
		n = digits(n + 1)
	}
	if n == 0 || s[:n] == "." {
		return 0
	}
	if n < len(s) && s[n]|0x20 == 'e' {
		start := n + 1
		if start < len(s) && (s[start] == '+' || s[start] == '-') {
			start++
		}
		if end := digits(start); end > start {
			return end
		}
	}
	return n
}

// quoted reads a string literal. Line breaks inside it are dropped.
func (l *lexer) quoted() string {
	start := l.pos()
	var text []byte
	for l.at++; l.at < len(l.text); {
		c := l.text[l.at]
		l.advance(1)
		switch {
		case c == '"':
			return string(text)
		case c == '\\' && l.at < len(l.text):
			text = l.escape(text)
		case c != '\n':
			text = append(text, c)
		}
	}
	panic(start.Errorf("this string is never closed; end it with \""))
}

// escape appends what follows a backslash. An unknown escape loses only its backslash.
func (l *lexer) escape(text []byte) []byte {
	rest := l.text[l.at:]
	if i := strings.IndexByte(`ntr\"`, rest[0]); i >= 0 {
		l.at++
		return append(text, "\n\t\r\\\""[i])
	}
	digits := 2 * (1 + strings.IndexByte("xuU", rest[0]))
	if digits == 0 || len(rest) <= digits {
		return text
	}
	code, err := strconv.ParseUint(rest[1:1+digits], 16, 32)
	if err != nil || digits == 2 && code >= utf8.RuneSelf {
		return text
	}
	l.at += 1 + digits
	if code == 0 || !utf8.ValidRune(rune(code)) {
		code = ' '
	}
	return utf8.AppendRune(text, rune(code))
}
