package scenefile

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
)

// jsonParser reads JSON directly. Programs write large scenes in it, and a YAML parser would take
// longer to read one than the renderer to draw it.
type jsonParser struct {
	file    *input.File
	poller  input.Poller
	text    string
	at      int
	pending []node // the items of the open lists and mappings
	slab    []node // room for the items of those that close
}

func parseJSON(file *input.File) (*node, error) {
	p := jsonParser{file: file, text: string(file.Text())}
	if err := p.value(file.Limits().Nesting); err != nil {
		return nil, err
	}
	p.peek()
	if p.at < len(p.text) {
		return nil, p.expected("the end of the file")
	}
	return &p.pending[0], nil
}

// peek skips white space and // comments, and returns the next byte, or 0 at the end.
func (p *jsonParser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		switch c := p.text[p.at]; {
		case c == '/' && strings.HasPrefix(p.text[p.at:], "//"):
			comment, _, _ := strings.Cut(p.text[p.at:], "\n")
			p.at += len(comment) - 1
		case c != ' ' && c != '\n' && c != '\t':
			return c
		}
	}
	return 0
}

func (p *jsonParser) expected(what string) error {
	if p.at >= len(p.text) {
		return p.file.ErrorAt(p.at, "expected %s, but the file ends here", what)
	}
	rest, _, _ := strings.Cut(p.text[p.at:min(len(p.text), p.at+20)], "\n")
	return p.file.ErrorAt(p.at, "expected %s, not %s", what, input.Quote(rest))
}

// value appends the next value to pending. room is how much deeper it may nest.
func (p *jsonParser) value(room int) error {
	switch p.peek() {
	case '{':
		return p.collection(mappingNode, '}', room)
	case '[':
		return p.collection(listNode, ']', room)
	case '"':
		return p.string()
	}
	end := p.at
	for end < len(p.text) && inWord(p.text[end]) {
		end++
	}
	n := node{kind: numberNode, column: p.at, text: p.text[p.at:end]}
	switch n.text {
	case "null":
		n.kind = nullNode
	case "false":
		n.kind = booleanNode
	case "true":
		n.kind, n.number = booleanNode, 1
	default:
		var err error
		if n.number, err = strconv.ParseFloat(n.text, 64); err != nil {
			return p.expected("a value")
		}
	}
	p.at, p.pending = end, append(p.pending, n)
	return nil
}

func inWord(c byte) bool {
	return c-'0' < 10 || c == '.' || c == '-' || c == '+' || (c|0x20)-'a' < 26
}

func (p *jsonParser) string() error {
	escaped := false
	for end := p.at + 1; end < len(p.text) && p.text[end] != '\n'; end++ {
		switch p.text[end] {
		case '\\':
			escaped = true
			end++
		case '"':
			text := p.text[p.at+1 : end]
			if escaped {
				var plain string
				if json.Unmarshal([]byte(p.text[p.at:end+1]), &plain) != nil {
					return p.file.ErrorAt(p.at, `the text has a bad escape; write a backslash as \\`)
				}
				text = plain
			}
			p.at, p.pending = end+1, append(p.pending, node{kind: textNode, column: p.at, text: text})
			return nil
		}
	}
	return p.file.ErrorAt(p.at, "the text has no closing quote")
}

func (p *jsonParser) collection(k kind, closer byte, room int) error {
	start, first := p.at, len(p.pending)
	if room == 0 {
		return p.file.ErrorAt(start, "%w", tooDeep(p.file))
	}
	if err := p.poller.Err(p.file); err != nil {
		return err
	}
	p.at++
	for p.peek() != closer {
		if k == mappingNode {
			if err := p.key(); err != nil {
				return err
			}
		}
		if err := p.value(room - 1); err != nil {
			return err
		}
		if next := p.peek(); next == ',' {
			p.at++
		} else if next != closer {
			return p.expected(`"," or "` + string(closer) + `"`)
		}
	}
	p.at++
	count := len(p.pending) - first
	if count > len(p.slab) {
		p.slab = make([]node, max(count, min(1024, len(p.text)/4)))
	}
	items := p.slab[:count:count]
	p.slab = p.slab[copy(items, p.pending[first:]):]
	p.pending = append(p.pending[:first], node{kind: k, column: start, items: items})
	return nil
}

func (p *jsonParser) key() error {
	if p.peek() != '"' {
		return p.expected("a key in double quotes")
	}
	if err := p.string(); err != nil {
		return err
	}
	if p.peek() != ':' {
		return p.expected(`":"`)
	}
	p.at++
	return nil
}
