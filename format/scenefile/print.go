package scenefile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

func numberValue(x float64) node {
	if x == 0 {
		x = 0 // and not -0
	}
	return node{kind: numberNode, text: strconv.FormatFloat(x, 'g', -1, 64)}
}

func numbersValue(xs ...float64) node {
	list := listValue()
	for _, x := range xs {
		list.items = append(list.items, numberValue(x))
	}
	return list
}

func booleanValue(b bool) node         { return node{kind: booleanNode, text: strconv.FormatBool(b)} }
func textValue(s string) node          { return node{kind: textNode, text: s} }
func listValue(items ...node) node     { return node{kind: listNode, items: items} }
func vectorValue(v geom.Vec3) node     { return numbersValue(v.X, v.Y, v.Z) }
func colorValue(c material.Color) node { return numbersValue(c.R, c.G, c.B) }

func mappingValue(key string, value node) (mapping node) {
	mapping.set(key, value)
	return mapping
}

// set adds a key to a mapping. The zero node is an empty one.
func (n *node) set(key string, value node) {
	n.kind = mappingNode
	n.items = append(n.items, textValue(key), value)
}

func (n *node) setIf(needed bool, key string, value node) {
	if needed {
		n.set(key, value)
	}
}

// These leave out a value that is zero.

func (n *node) setNumber(key string, x float64)   { n.setIf(x != 0, key, numberValue(x)) }
func (n *node) setVector(key string, v geom.Vec3) { n.setIf(v != geom.Vec3{}, key, vectorValue(v)) }
func (n *node) setColor(key string, c material.Color) {
	n.setIf(c != material.Color{}, key, colorValue(c))
}

// printer lays out a document as people write one: a shape or a setting to a line.
type printer struct {
	text []byte
	json bool
}

func printDocument(root *node, json bool) []byte {
	p := printer{json: json}
	if json {
		p.jsonBlock(root, "\n")
	} else {
		p.yamlBlock(root, "\n")
	}
	return append(p.text, '\n')
}

func (p *printer) write(s string) { p.text = append(p.text, s...) }

// fitsLine tells whether a value is printed on one line: it holds no shapes, and no named settings that do.
func fitsLine(n *node) bool {
	isMapping := func(item node) bool { return item.kind == mappingNode }
	switch n.kind {
	case listNode:
		return !slices.ContainsFunc(n.items, isMapping)
	case mappingNode:
		return !slices.ContainsFunc(n.items, func(item node) bool { return isMapping(item) || !fitsLine(&item) })
	}
	return true
}

// yamlBlock prints a list or a mapping over several lines. newline ends a line and indents the next.
func (p *printer) yamlBlock(n *node, newline string) {
	for i := 0; i < len(n.items); i++ {
		if i > 0 {
			p.write(newline)
		}
		if n.kind == listNode {
			p.write("- ")
			p.yamlBlock(&n.items[i], newline+"  ")
			continue
		}
		p.line(&n.items[i])
		i++
		if value := &n.items[i]; fitsLine(value) {
			p.write(": ")
			p.line(value)
		} else {
			p.write(":" + newline + "  ")
			p.yamlBlock(value, newline+"  ")
		}
	}
}

func (p *printer) jsonBlock(n *node, newline string) {
	if fitsLine(n) {
		p.line(n)
		return
	}
	inner := newline + "  "
	p.collection(n, inner, ","+inner, newline, func(item *node) { p.jsonBlock(item, inner) })
}

// line prints a value on one line.
func (p *printer) line(n *node) {
	switch n.kind {
	case listNode, mappingNode:
		p.collection(n, "", ", ", "", p.line)
	case textNode:
		p.quote(n.text)
	default:
		p.write(n.text)
	}
}

// collection prints a list or a mapping in brackets, with the given text before, between and after its entries.
func (p *printer) collection(n *node, before, between, after string, item func(*node)) {
	opener, closer := "[", "]"
	if n.kind == mappingNode {
		opener, closer = "{", "}"
	}
	p.write(opener + before)
	for i := range n.items {
		if n.kind == mappingNode && i%2 == 1 {
			p.write(": ")
		} else if i > 0 {
			p.write(between)
		}
		item(&n.items[i])
	}
	p.write(after + closer)
}

var plainWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z][\w.-]*$`) })

// quote prints a text, in quotes unless YAML reads it as one without. Its escapes are those of both languages.
func (p *printer) quote(s string) {
	if !p.json && plainWord().MatchString(s) && !slices.Contains([]string{"null", "true", "false"}, strings.ToLower(s)) {
		p.write(s)
		return
	}
	p.write(`"`)
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			p.write(`\` + string(r))
		case !unicode.IsPrint(r) && r <= 0xffff:
			p.text = fmt.Appendf(p.text, `\u%04x`, r)
		default:
			p.write(string(r))
		}
	}
	p.write(`"`)
}
