// Package syntax parses the OpenSCAD language into trees.
package syntax

import (
	"fmt"
	"strings"
)

// Source is the text of one file.
type Source struct {
	// Name is the path by which the file was opened.
	Name string
	Text string
}

// Pos is a place in a source. Lines and columns count from 1, columns in bytes.
type Pos struct {
	Source       *Source
	Line, Column int32
}

// String returns file:line:column.
func (p Pos) String() string { return fmt.Sprintf("%s:%d:%d", p.Source.Name, p.Line, p.Column) }

// LineText returns the line that p lies on.
func (p Pos) LineText() string {
	rest := p.Source.Text
	for range p.Line - 1 {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	line, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSuffix(line, "\r")
}

// Call is one step in a chain of calls.
type Call struct {
	Pos  Pos
	Name string
}

// Error is a fault that stops a model.
type Error struct {
	Pos Pos
	Err error
	// Calls led to the fault, the innermost first.
	Calls []Call
}

// Errorf returns an error at p.
func (p Pos) Errorf(format string, args ...any) *Error {
	return &Error{Pos: p, Err: fmt.Errorf(format, args...)}
}

// Error returns the place and the cause.
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Expr is an expression. It is a pointer to one of the types in this file that embed At.
type Expr interface{ Position() Pos }

// At gives an expression its position.
type At struct{ Pos Pos }

// Position returns where the expression or its operator stands.
func (a At) Position() Pos { return a.Pos }

// Binding is an argument, a parameter or an assignment. A positional argument has no Name, and a
// parameter without a default has no Value.
type Binding struct {
	Pos   Pos
	Name  string
	Value Expr
}

type (
	// Number is a numeric literal.
	Number struct {
		At
		Value float64
	}
	// String is a string literal, with its escapes replaced.
	String struct {
		At
		Value string
	}
	// Keyword is true, false or undef.
	Keyword struct {
		At
		Word string
	}
	// Name reads a variable.
	Name struct {
		At
		Name string
	}
	// Unary is -X, !X or ~X.
	Unary struct {
		At
		Op string
		X  Expr
	}
	// Binary is X Op Y.
	Binary struct {
		At
		Op   string
		X, Y Expr
	}
	// Ternary is If ? Then : Else.
	Ternary struct {
		At
		If, Then, Else Expr
	}
	// Index is X[Index].
	Index struct {
		At
		X, Index Expr
	}
	// Member is X.Name.
	Member struct {
		At
		X    Expr
		Name string
	}
	// Apply is Callee(Args).
	Apply struct {
		At
		Callee Expr
		Args   []Binding
	}
	// Range is [Begin : Step : End]. Step may be nil.
	Range struct {
		At
		Begin, Step, End Expr
	}
	// List is [Items], where an item may be a generator.
	List struct {
		At
		Items []Expr
	}
	// Function is a function literal, or what a definition names.
	Function struct {
		At
		Params []Binding
		Body   Expr
		// HasLiteral tells whether Body holds a function literal, which may capture its variables.
		HasLiteral bool
	}
	// Prefix is let, assert or echo with arguments, before a Body that only let must have.
	Prefix struct {
		At
		Word string
		Args []Binding
		Body Expr
	}
	// For is the generator for(Vars) Body or, if While is set, for(Vars; While; Next) Body.
	For struct {
		At
		Vars, Next  []Binding
		While, Body Expr
		// HasLiteral tells whether a function literal may capture the loop's variables.
		HasLiteral bool
	}
	// If is the generator if(If) Then else Else. Else may be nil.
	If struct {
		At
		If, Then, Else Expr
	}
	// Each is the generator each X.
	Each struct {
		At
		X Expr
	}
)

// IsGenerator tells whether e yields any number of list items, as opposed to one value.
func IsGenerator(e Expr) bool {
	switch e := e.(type) {
	case *For, *If, *Each:
		return true
	case *Prefix:
		return e.Word == "let" && IsGenerator(e.Body)
	}
	return false
}

// Block is a file, a module's body or the children of an instance.
type Block struct {
	// Assignments has one entry for each name: its last value, in the place of its first.
	Assignments []Binding
	Functions   map[string]*Function
	Modules     map[string]*Module
	Instances   []*Instance

	assigned map[string]int
}

// Assign adds an assignment. If the name had one, Assign replaces it and returns where it stood.
func (b *Block) Assign(a Binding) (earlier Pos, replaced bool) {
	if i, ok := b.assigned[a.Name]; ok {
		earlier, b.Assignments[i] = b.Assignments[i].Pos, a
		return earlier, true
	}
	if b.assigned == nil {
		b.assigned = map[string]int{}
	}
	b.assigned[a.Name] = len(b.Assignments)
	b.Assignments = append(b.Assignments, a)
	return Pos{}, false
}

// Module is the definition of a module.
type Module struct {
	Params []Binding
	Body   Block
}

// Instance is a statement that calls a module. Control statements such as for and if are instances too.
type Instance struct {
	Pos      Pos
	Name     string
	Args     []Binding
	Children Block
	// Else belongs to an if. It may be nil.
	Else *Block
	// The modifiers !, # and %. The parser drops what * disables.
	Root, Highlight, Background bool
}

// Use is a use statement.
type Use struct {
	Pos  Pos
	Path string
}

// File is a source with everything that it includes.
type File struct {
	Block
	Uses []Use
}
