package syntax

import (
	"math"
	"strconv"
	"strings"
)

// AppendNumber appends x as echo shows it: six significant digits with ties rounded away from zero,
// and an exponent outside the range from 0.00001 to 999999.
func AppendNumber(text []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return append(text, "nan"...)
	case x < 0:
		return AppendNumber(append(text, '-'), -x)
	case math.IsInf(x, 0):
		return append(text, "inf"...)
	case x < 1e6 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	}
	// The next number up rounds as x does, except that it breaks a tie upwards. A tie has seven digits.
	var buffer [40]byte
	if exact := strconv.AppendFloat(buffer[:0], x, 'e', 17, 64); string(exact[7:19]) == "500000000000" &&
		string(strconv.AppendFloat(buffer[:0], x, 'e', 30, 64)[7:32]) == "5000000000000000000000000" {
		x = math.Nextafter(x, math.Inf(1))
	}
	rounded := string(strconv.AppendFloat(buffer[:0], x, 'e', 5, 64))
	exponent, _ := strconv.Atoi(rounded[8:])
	if exponent >= -5 && exponent < 6 {
		x, _ = strconv.ParseFloat(rounded, 64)
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	text = append(append(text, strings.TrimSuffix(strings.TrimRight(rounded[:7], "0"), ".")...), 'e')
	if exponent > 0 {
		text = append(text, '+')
	}
	return strconv.AppendInt(text, int64(exponent), 10)
}

// Format returns e as OpenSCAD shows the text of a function.
func Format(e Expr) string {
	var p printer
	p.expr("", e, "")
	return p.String()
}

type printer struct{ strings.Builder }

var escapes = strings.NewReplacer("\n", `\n`, "\t", `\t`, "\r", `\r`, `\`, `\\`, `"`, `\"`)

// Quote returns a string literal whose value is s.
func Quote(s string) string { return `"` + escapes.Replace(s) + `"` }

// expr writes e between two strings, or nothing at all if e is nil.
func (p *printer) expr(before string, e Expr, after string) {
	if e == nil {
		return
	}
	p.WriteString(before)
	switch e := e.(type) {
	case *Number:
		p.Write(AppendNumber(nil, e.Value))
	case *String:
		p.WriteString(Quote(e.Value))
	case *Keyword:
		p.WriteString(e.Word)
	case *Name:
		p.WriteString(e.Name)
	case *Unary:
		p.expr(e.Op, e.X, "")
	case *Binary:
		p.expr("(", e.X, " "+e.Op)
		p.expr(" ", e.Y, ")")
	case *Ternary:
		p.expr("(", e.If, " ? ")
		p.expr("", e.Then, " : ")
		p.expr("", e.Else, ")")
	case *Index:
		p.expr("", e.X, "")
		p.expr("[", e.Index, "]")
	case *Member:
		p.expr("", e.X, "."+e.Name)
	case *Apply:
		p.expr("", e.Callee, "")
		p.bindings("(", e.Args, ")")
	case *Range:
		p.expr("[", e.Begin, "")
		p.expr(" : ", e.Step, "")
		p.expr(" : ", e.End, "]")
	case *List:
		p.WriteString("[")
		separator := ""
		for _, item := range e.Items {
			p.expr(separator, item, "")
			separator = ", "
		}
		p.WriteString("]")
	case *Function:
		p.bindings("function(", e.Params, ")")
		p.expr(" ", e.Body, "")
	case *Prefix:
		p.bindings(e.Word+"(", e.Args, ")")
		if IsGenerator(e) {
			p.expr(" (", e.Body, ")")
		} else {
			p.expr(" ", e.Body, "")
		}
	case *For:
		p.loop(e)
	case *If:
		p.expr("if(", e.If, ")")
		p.expr(" (", e.Then, ")")
		p.expr(" else (", e.Else, ")")
	case *Each:
		p.expr("each (", e.X, ")")
	}
	p.WriteString(after)
}

func (p *printer) loop(e *For) {
	if e.While != nil {
		p.bindings("for(", e.Vars, ";")
		p.expr("", e.While, "")
		p.bindings(";", e.Next, ") ")
		p.expr("", e.Body, "")
		return
	}
	for i := range e.Vars {
		p.bindings("for(", e.Vars[i:i+1], ") (")
	}
	p.expr("", e.Body, strings.Repeat(")", len(e.Vars)))
}

func (p *printer) bindings(before string, bindings []Binding, after string) {
	p.WriteString(before)
	for i, b := range bindings {
		if i > 0 {
			p.WriteString(", ")
		}
		p.WriteString(b.Name)
		if b.Name != "" {
			p.expr(" = ", b.Value, "")
		} else {
			p.expr("", b.Value, "")
		}
	}
	p.WriteString(after)
}
