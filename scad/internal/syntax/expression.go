package syntax

import "strconv"

// arguments parses a list up to and including its closing symbol.
func (p *parser) arguments(closer string) (args []Binding) {
	for p.more(closer, len(args)) {
		args = append(args, p.argument())
	}
	return args
}

func (p *parser) argument() Binding {
	pos := p.token.pos
	value := p.expression()
	if name, ok := value.(*Name); ok && p.accept("=") {
		return Binding{pos, name.Name, p.expression()}
	}
	return Binding{Pos: pos, Value: value}
}

func (p *parser) condition() Expr {
	p.expect("(")
	e := p.expression()
	p.expect(")")
	return e
}

func (p *parser) function(pos Pos, params []Binding) *Function {
	before := p.literals
	body := p.expression()
	return &Function{At{pos}, params, body, p.literals > before}
}

func (p *parser) expression() Expr { return single(p.item()) }

// single refuses a generator where one value is needed.
func single(e Expr) Expr {
	if IsGenerator(e) {
		panic(e.Position().Errorf("for, if and each can only make the items of a list; put this inside [ ]"))
	}
	return e
}

// item parses an expression or a generator.
func (p *parser) item() Expr {
	defer p.unnest(p.nest())
	at, word := At{p.token.pos}, p.token.text
	switch {
	case p.token.kind != symbolToken:
	case p.accept("for"):
		return p.loop(at)
	case p.accept("each"):
		return &Each{at, p.item()}
	case p.accept("if"):
		e := &If{At: at, If: p.condition()}
		e.Then = p.item()
		if p.accept("else") {
			e.Else = p.item()
		}
		return e
	case p.accept("function"):
		p.literals++
		return p.function(at.Pos, p.parameters())
	case p.accept("let"), p.accept("assert"), p.accept("echo"):
		p.expect("(")
		e := &Prefix{At: at, Word: word, Args: p.arguments(")")}
		if word == "let" {
			e.Body = p.item()
		} else if !p.at(";") && !p.at(")") && !p.at("]") && !p.at(",") && !p.at(":") && !p.at("else") {
			e.Body = p.expression()
		}
		return e
	}
	e := p.binary(1)
	if at := (At{p.token.pos}); p.accept("?") {
		then := p.expression()
		p.expect(":")
		return &Ternary{at, single(e), then, p.expression()}
	}
	return e
}

func (p *parser) loop(at At) Expr {
	e, before := &For{At: at}, p.literals
	p.expect("(")
	for !p.at(";") && p.more(")", len(e.Vars)) {
		if !p.at(";") {
			e.Vars = append(e.Vars, p.argument())
		}
	}
	if p.accept(";") {
		e.While = p.expression()
		p.expect(";")
		e.Next = p.arguments(")")
	}
	e.Body = p.item()
	e.HasLiteral = p.literals > before
	return e
}

// precedence returns how tightly the current token binds as a binary operator, or 0.
func (p *parser) precedence() int {
	if p.token.kind != symbolToken {
		return 0
	}
	switch p.token.text {
	case "||":
		return 1
	case "&&":
		return 2
	case "==", "!=":
		return 3
	case "<", "<=", ">", ">=":
		return 4
	case "|":
		return 5
	case "&":
		return 6
	case "<<", ">>":
		return 7
	case "+", "-":
		return 8
	case "*", "/", "%":
		return 9
	}
	return 0
}

func (p *parser) binary(least int) Expr {
	defer p.unnest(p.nesting)
	e := p.unary()
	for level := p.precedence(); level >= least; level = p.precedence() {
		p.nest()
		op := p.token
		p.advance()
		e = &Binary{At{op.pos}, op.text, single(e), single(p.binary(level + 1))}
	}
	return e
}

func (p *parser) unary() Expr {
	defer p.unnest(p.nesting)
	if op := p.token; p.accept("-") || p.accept("!") || p.accept("+") || p.accept("~") {
		p.nest()
		x := single(p.unary())
		if op.text == "+" {
			return x
		}
		if number, ok := x.(*Number); ok && op.text == "-" {
			return &Number{At{op.pos}, -number.Value}
		}
		return &Unary{At{op.pos}, op.text, x}
	}
	for e := p.primary(); ; p.nest() {
		switch at := (At{p.token.pos}); {
		case p.accept("("):
			e = &Apply{At{e.Position()}, single(e), p.arguments(")")}
		case p.accept("["):
			e = &Index{at, single(e), p.expression()}
			p.expect("]")
		case p.accept("."):
			e = &Member{at, single(e), p.name()}
		case p.accept("^"):
			p.nest()
			return &Binary{at, "^", single(e), single(p.unary())}
		default:
			return e
		}
	}
}

func (p *parser) primary() Expr {
	at, text := At{p.token.pos}, p.token.text
	switch {
	case p.token.kind == nameToken:
		p.advance()
		return &Name{at, text}
	case p.token.kind == numberToken:
		p.advance()
		if IsHex(text) {
			whole, _ := strconv.ParseUint(text[2:], 16, 64) // out of range gives the greatest
			return &Number{at, float64(whole)}
		}
		number, _ := strconv.ParseFloat(text, 64) // out of range gives infinity
		return &Number{at, number}
	case p.token.kind == stringToken:
		p.advance()
		return &String{at, text}
	case p.accept("["):
		return p.list(at)
	case p.accept("("):
		e := p.item()
		p.expect(")")
		return e
	case p.accept("true"), p.accept("false"), p.accept("undef"):
		return &Keyword{at, text}
	case p.at("let"), p.at("assert"), p.at("echo"), p.at("function"):
		return p.expression()
	}
	panic(p.unexpected("a value"))
}

func (p *parser) list(at At) Expr {
	var items []Expr
	for p.more("]", len(items)) {
		items = append(items, p.item())
		if len(items) == 1 && p.accept(":") {
			e := &Range{At: at, Begin: single(items[0]), End: p.expression()}
			if p.accept(":") {
				e.Step, e.End = e.End, p.expression()
			}
			p.expect("]")
			return e
		}
	}
	return &List{at, items}
}
