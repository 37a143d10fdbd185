package syntax

import (
	"fmt"
	"strings"
)

const (
	// maxNesting bounds the depth of a tree, and so the stack of whatever walks it.
	maxNesting = 10000
	// maxIncluded bounds the bytes included, which can double with each level of files.
	maxIncluded = 256 << 20
	maxIncludes = 100000
)

// Host is the parser's view of the world.
type Host interface {
	// Open returns the file that an include at the given place names, or nil if there is none.
	// The same file gives the same pointer.
	Open(at Pos, path string) *Source
	Warn(at Pos, message string)
}

type parser struct {
	host     Host
	lexers   []*lexer // the open includes, the innermost last
	token    token
	uses     []Use
	nesting  int
	literals int // function literals so far

	includes, included int
}

// Parse parses a file and those that it includes, as the 2025 snapshots do or else as 2021.01 does. The error is an *Error.
func Parse(source *Source, host Host, is2025 bool) (file *File, err error) {
	defer catch(&err)
	p := &parser{host: host, lexers: []*lexer{newLexer(source, is2025)}}
	file = &File{}
	for p.advance(); p.token.kind != endToken; {
		p.statement(&file.Block)
	}
	file.Uses = p.uses
	return file, nil
}

func catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Error:
		*err = fault
	default:
		panic(fault)
	}
}

// advance moves to the next token. Inclusion is textual, so it happens here.
func (p *parser) advance() {
	for {
		p.token = p.lexers[len(p.lexers)-1].next()
		switch {
		case p.token.kind == includeToken:
			p.include(p.token.pos, p.token.text)
		case p.token.kind == endToken && len(p.lexers) > 1:
			p.lexers = p.lexers[:len(p.lexers)-1]
		default:
			return
		}
	}
}

func (p *parser) include(at Pos, path string) {
	source := p.host.Open(at, path)
	if source == nil {
		return
	}
	for _, open := range p.lexers[1:] {
		if open.source == source {
			p.host.Warn(at, fmt.Sprintf("%s includes itself, so this include is skipped", path))
			return
		}
	}
	p.includes++
	p.included += len(source.Text)
	if p.included > maxIncluded || p.includes > maxIncludes {
		panic(at.Errorf("files are included too many times over; include each library once"))
	}
	p.lexers = append(p.lexers, newLexer(source, p.lexers[0].is2025))
}

func (p *parser) at(symbol string) bool { return p.token.kind == symbolToken && p.token.text == symbol }

func (p *parser) accept(symbol string) bool {
	if !p.at(symbol) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		panic(p.unexpected("'" + symbol + "'"))
	}
}

func (p *parser) unexpected(wanted string) *Error {
	return p.token.pos.Errorf("expected %s but found %s", wanted, p.token.describe())
}

func (p *parser) name() string {
	if p.token.kind != nameToken {
		panic(p.unexpected("a name"))
	}
	name := p.token.text
	p.advance()
	return name
}

// nest counts one more level of the tree, and returns the count to restore afterwards.
func (p *parser) nest() int {
	p.nesting++
	if p.nesting > maxNesting {
		panic(p.token.pos.Errorf("this is nested more than %d levels deep; split it up", maxNesting))
	}
	return p.nesting - 1
}

func (p *parser) unnest(level int) { p.nesting = level }

func (p *parser) statement(b *Block) {
	defer p.unnest(p.nest())
	switch first := p.token; {
	case first.kind == useToken:
		p.uses = append(p.uses, Use{first.pos, first.text})
		p.advance()
	case p.accept(";"):
	case p.accept("{"):
		for !p.accept("}") {
			if p.token.kind == endToken {
				panic(first.pos.Errorf("this '{' is never closed; end it with '}'"))
			}
			p.statement(b)
		}
	case p.accept("module"):
		name := p.name()
		module := &Module{Params: p.parameters()}
		p.statement(&module.Body)
		define(&b.Modules, name, module)
	case p.accept("function"):
		name, params := p.name(), p.parameters()
		p.expect("=")
		define(&b.Functions, name, p.function(first.pos, params))
		p.expect(";")
	case first.kind == nameToken:
		p.advance()
		if p.accept("=") {
			p.assign(b, Binding{first.pos, first.text, p.expression()})
			p.expect(";")
		} else {
			b.Instances = append(b.Instances, p.call(first))
		}
	default:
		if instance := p.instance(); instance != nil {
			b.Instances = append(b.Instances, instance)
		}
	}
}

func define[T any](table *map[string]*T, name string, definition *T) {
	if *table == nil {
		*table = map[string]*T{}
	}
	(*table)[name] = definition
}

func (p *parser) assign(b *Block, a Binding) {
	// Overriding what a library sets is the usual way to configure it, so that passes quietly.
	if earlier, replaced := b.Assign(a); replaced && earlier.Source == a.Pos.Source && earlier != a.Pos {
		p.host.Warn(a.Pos, fmt.Sprintf("%s was assigned on line %d, but this value replaces that one everywhere", a.Name, earlier.Line))
	}
}

// instance parses a module call with its modifiers. It returns nil for a disabled one.
func (p *parser) instance() *Instance {
	modifiers := ""
	for p.at("!") || p.at("#") || p.at("%") || p.at("*") {
		if !strings.Contains(modifiers, p.token.text) {
			modifiers += p.token.text
		}
		p.advance()
	}
	first := p.token
	if first.kind != nameToken && !p.at("if") && !p.at("for") && !p.at("let") && !p.at("assert") && !p.at("echo") && !p.at("each") {
		panic(p.unexpected("a statement"))
	}
	p.advance()
	instance := p.call(first)
	if strings.Contains(modifiers, "*") {
		return nil
	}
	instance.Root = strings.Contains(modifiers, "!")
	instance.Highlight = strings.Contains(modifiers, "#")
	instance.Background = strings.Contains(modifiers, "%")
	return instance
}

// call parses what follows a module's name.
func (p *parser) call(name token) *Instance {
	instance := &Instance{Pos: name.pos, Name: name.text}
	if name.text == "if" {
		instance.Args = []Binding{{Pos: name.pos, Value: p.condition()}}
	} else {
		p.expect("(")
		instance.Args = p.arguments(")")
	}
	p.children(&instance.Children)
	if name.text == "if" && p.accept("else") {
		instance.Else = &Block{}
		p.children(instance.Else)
	}
	return instance
}

func (p *parser) children(b *Block) {
	defer p.unnest(p.nest())
	switch {
	case p.at(";"), p.at("{"):
		p.statement(b)
	case p.token.kind == endToken, p.at("}"), p.at("module"), p.at("function"):
		panic(p.unexpected("';'"))
	default:
		if instance := p.instance(); instance != nil {
			b.Instances = append(b.Instances, instance)
		}
	}
}

func (p *parser) parameters() (params []Binding) {
	p.expect("(")
	for p.more(")", len(params)) {
		param := Binding{Pos: p.token.pos}
		param.Name = p.name()
		if p.accept("=") {
			param.Value = p.expression()
		}
		params = append(params, param)
	}
	return params
}

// more steps over the commas after count items. It returns false once past the closing symbol.
func (p *parser) more(closer string, count int) bool {
	if count > 0 && !p.at(",") && !p.at(closer) {
		panic(p.unexpected("',' or '" + closer + "'"))
	}
	for p.at(",") {
		p.advance()
	}
	return !p.accept(closer)
}
