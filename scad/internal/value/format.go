package value

import (
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// Append appends v as echo shows it, with strings in quotes.
func (h *Heap) Append(text []byte, v Value) []byte {
	text = h.appendUpTo(text, v, h.MaxLength)
	h.CheckLength(len(text))
	return text
}

// Brief returns v as echo shows it, cut short to suit a message.
func Brief(v Value) string {
	const most = 60
	text := new(Heap).appendUpTo(nil, v, most)
	if len(text) > most {
		return strings.ToValidUTF8(string(text[:most]), "") + "..."
	}
	return string(text)
}

// appendUpTo stops soon after the text grows past the limit.
func (h *Heap) appendUpTo(text []byte, v Value, limit int) []byte {
	switch v.Kind() {
	case KindNumber:
		return syntax.AppendNumber(text, v.Float())
	case KindBool:
		return strconv.AppendBool(text, v.IsTrue())
	case KindString:
		return append(append(append(text, '"'), v.Text()...), '"')
	case KindFunction:
		return append(text, syntax.Format(v.Function().Syntax)...)
	case KindRange:
		r, _ := v.Range()
		text = syntax.AppendNumber(append(text, '['), r.Begin)
		text = syntax.AppendNumber(append(text, " : "...), r.Step)
		return append(syntax.AppendNumber(append(text, " : "...), r.End), ']')
	case KindObject:
		o := v.Object()
		h.descend(v.length())
		text = append(text, "{ "...)
		for i := 0; i < len(o.keys) && len(text) <= limit; i++ {
			text = append(append(text, o.keys[i].Text()...), " = "...)
			text = append(h.appendUpTo(text, o.values[i], limit), "; "...)
		}
		h.ascend()
		return append(text, '}')
	case KindList:
		h.descend(v.length())
		text = append(text, '[')
		for i, item := range v.Items() {
			if len(text) > limit {
				break
			}
			if i > 0 {
				text = append(text, ", "...)
			}
			text = h.appendUpTo(text, item, limit)
		}
		h.ascend()
		return append(text, ']')
	}
	return append(text, "undef"...)
}

// Str joins the values as the function str does: strings bare, the rest as echo shows them.
func (h *Heap) Str(parts []Value) Value {
	size := 0
	for _, part := range parts {
		size += len(part.Text())
		h.CheckLength(size)
	}
	var joined strings.Builder
	var buffer [64]byte
	joined.Grow(size + 16)
	ascii := true
	for _, part := range parts {
		if !part.IsString() {
			part = String(string(h.Append(buffer[:0], part)))
		}
		joined.WriteString(part.Text())
		h.CheckLength(joined.Len())
		ascii = ascii && part.bits&flag != 0
	}
	h.Charge(joined.Len() / 16)
	return h.Own(text(joined.String(), ascii))
}
