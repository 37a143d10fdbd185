package scenefile

import "github.com/hewn3d/hewn/internal/input"

type kind uint8

const (
	nullNode kind = iota
	booleanNode
	numberNode
	textNode
	listNode
	mappingNode
)

// node is a value of a YAML or JSON document.
type node struct {
	kind kind
	// shared marks a list or mapping that aliases may repeat. Its copies have the same items.
	shared bool
	// A JSON node has line 0, and its byte offset for a column: lines are counted only for an error.
	line   int32
	column int
	number float64 // 1 for true
	text   string
	items  []node // of a mapping: key, value, key, value
}

// get returns the value of a mapping's key. It returns nil if there is none, or if n is nil.
func (n *node) get(key string) *node {
	if n == nil || n.kind != mappingNode {
		return nil
	}
	for i := 0; i < len(n.items); i += 2 {
		if n.items[i].text == key {
			return &n.items[i+1]
		}
	}
	return nil
}

// errorf returns an error at the node's place in file.
func (n *node) errorf(file *input.File, format string, args ...any) error {
	if n.line == 0 {
		return file.ErrorAt(n.column, format, args...)
	}
	return file.Errorf(int(n.line), n.column, format, args...)
}

// describe names the node in a message.
func (n *node) describe() string {
	switch n.kind {
	case nullNode:
		return "nothing"
	case listNode:
		return "a list"
	case mappingNode:
		return "a mapping"
	case textNode:
		return "the text " + input.Quote(n.text)
	}
	return n.text
}

func tooDeep(file *input.File) error {
	return input.Exceeded("the depth of nesting", "nesting", file.Limits().Nesting)
}
