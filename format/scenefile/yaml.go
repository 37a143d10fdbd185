package scenefile

import (
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
	"go.yaml.in/yaml/v3"
)

func parseYAML(file *input.File) (*node, error) {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(file.Reader(file.Text()))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, file.Errorf(0, 0, `the file is empty; a scene needs at least "objects"`)
	} else if err != nil {
		return nil, syntaxError(file, err)
	}
	if err := decoder.Decode(&second); err == nil && second.Content[0].ShortTag() != "!!null" {
		return nil, file.Errorf(second.Line, second.Column, "a second document starts here; a file holds one scene")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(file, err)
	}
	c := converter{file: file, anchors: map[*yaml.Node]node{}}
	root, err := c.convert(document.Content[0], file.Limits().Nesting)
	return &root, err
}

// syntaxError rewords an error of the YAML parser, which gives a line but no column.
func syntaxError(file *input.File, err error) error {
	line, cause := 0, strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(cause, "line "); ok {
		number, after, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(number) // 0 stands for unknown
		cause = after
	}
	switch {
	case strings.Contains(cause, "exceeded max depth"):
		return file.Errorf(line, 0, "%w", tooDeep(file))
	case strings.Contains(cause, "cannot start any token"), strings.Contains(cause, "tab character"):
		cause += "; indent with spaces, not tabs"
	case strings.Contains(cause, "expected key"), strings.Contains(cause, "not allowed in this context"), strings.Contains(cause, "expected '-'"):
		cause += "; check the indentation here and below"
	}
	return cmp.Or(file.Err(), file.Errorf(line, 0, "%s", cause))
}

// converter makes nodes of the YAML parser's. An alias shares what it stands for, and is not expanded.
type converter struct {
	file    *input.File
	anchors map[*yaml.Node]node // the finished ones
	merged  int
}

func (c *converter) convert(from *yaml.Node, room int) (n node, err error) {
	n = node{line: int32(max(1, from.Line)), column: from.Column, text: from.Value, shared: from.Anchor != ""}
	switch from.Kind {
	case yaml.AliasNode:
		target, ok := c.anchors[from.Alias]
		if !ok {
			return n, n.errorf(c.file, "the alias %s is used inside what it stands for", input.Quote(from.Value))
		}
		return target, nil
	case yaml.ScalarNode:
		scalar(&n, from)
	default:
		if room == 0 {
			return n, n.errorf(c.file, "%w", tooDeep(c.file))
		}
		n.kind, n.items = listNode, make([]node, len(from.Content))
		for i, item := range from.Content {
			if n.items[i], err = c.convert(item, room-1); err != nil {
				return n, err
			}
		}
		if from.Kind == yaml.MappingNode {
			n.kind = mappingNode
			err = c.merge(&n)
		}
	}
	if n.shared {
		c.anchors[from] = n
	}
	return n, err
}

func scalar(n *node, from *yaml.Node) {
	n.kind = textNode
	switch from.ShortTag() {
	case "!!null":
		n.kind = nullNode
	case "!!bool":
		n.kind = booleanNode
		if strings.EqualFold(n.text, "true") {
			n.number = 1
		}
	case "!!int", "!!float":
		var err error
		n.number, err = strconv.ParseFloat(n.text, 64)
		if err == nil || from.Decode(&n.number) == nil {
			n.kind = numberNode
		}
	}
}

// merge replaces a mapping's "<<" key by those keys of the mappings it names that are not there yet.
func (c *converter) merge(n *node) error {
	const mostMerged = 1 << 21
	sources := n.get("<<")
	if sources == nil {
		return nil
	}
	all := []node{*sources}
	if sources.kind == listNode {
		all = sources.items
	}
	var items []node
	seen := map[string]bool{"<<": true}
	for rank, source := range append([]node{*n}, all...) {
		if source.kind != mappingNode {
			return source.errorf(c.file, `"<<" takes mappings, not %s`, source.describe())
		}
		c.merged += 1 + len(source.items)
		if c.merged > mostMerged {
			return n.errorf(c.file, `"<<" copies too many keys; put shared shapes under "define"`)
		}
		for i := 0; i < len(source.items); i += 2 {
			if key := source.items[i].text; !seen[key] || rank == 0 && key != "<<" {
				seen[key], items = true, append(items, source.items[i:i+2]...)
			}
		}
	}
	n.items = items
	return nil
}
