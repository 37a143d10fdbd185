package svg

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"regexp"
	"strings"
	"sync"

	"github.com/hewn3d/hewn/internal/input"
)

// element is a tag. Its style has been merged into its attributes.
type element struct {
	name       string
	offset     int
	attributes map[string]string
	children   []*element
}

type document struct {
	file *input.File
	root *element
	byID map[string]*element
}

var (
	// Some editors name their namespaces and styles in entities.
	entityPattern  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+"([^"&]{0,256})"`) })
	commentPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)/\*.*?\*/`) })
)

// parse reads the tree of elements. Style sheets count only on request.
func parse(file *input.File, styleSheets bool) (*document, error) {
	decoder := xml.NewDecoder(file.Reader(file.Text()))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder.Entity = maps.Clone(xml.HTMLEntity)
	doc := &document{file: file, byID: map[string]*element{}}
	var open, all []*element
	var sheet strings.Builder
	for doc.root == nil || len(open) > 0 {
		offset := int(decoder.InputOffset())
		token, err := decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, file.Errorf(syntax.Line, 0, "the XML is malformed: %s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			return nil, file.Errorf(0, 0, "there is no <svg> element; is this an SVG file?")
		} else if err != nil {
			return nil, file.ErrorAt(offset, "%w", err)
		}
		switch t := token.(type) {
		case xml.Directive:
			for _, match := range entityPattern().FindAllSubmatch(t, -1) {
				decoder.Entity[string(match[1])] = string(match[2])
			}
		case xml.StartElement:
			e := newElement(t, offset)
			switch {
			case len(open) >= file.Limits().Nesting:
				return nil, file.ErrorAt(offset, "%w", input.Exceeded("the depth of elements", "nesting", file.Limits().Nesting))
			case len(open) > 0:
				open[len(open)-1].children = append(open[len(open)-1].children, e)
			case e.name != "svg":
				return nil, file.ErrorAt(offset, "the file starts with %s, not with <svg>", input.Quote(e.name))
			default:
				doc.root = e
			}
			if id := e.attributes["id"]; id != "" && doc.byID[id] == nil {
				doc.byID[id] = e
			}
			open, all = append(open, e), append(all, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if styleSheets && len(open) > 0 && open[len(open)-1].name == "style" {
				sheet.Write(t)
			}
		}
	}
	applyStyles(all, sheet.String())
	return doc, nil
}

func newElement(t xml.StartElement, offset int) *element {
	e := &element{name: t.Name.Local, offset: offset, attributes: make(map[string]string, len(t.Attr))}
	for _, a := range t.Attr {
		if a.Name.Space == "" || a.Name.Local == "href" {
			e.attributes[a.Name.Local] = strings.TrimSpace(a.Value)
		} else if strings.Contains(a.Name.Space, "inkscape") {
			e.attributes["inkscape:"+a.Name.Local] = a.Value
		}
	}
	return e
}

// properties are those that bear on shape.
var properties = map[string]bool{
	"display": true, "visibility": true, "fill": true, "fill-rule": true, "stroke": true,
	"stroke-width": true, "stroke-linecap": true, "stroke-linejoin": true, "stroke-miterlimit": true,
}

func declarations(text string) map[string]string {
	found := map[string]string{}
	for declaration := range strings.SplitSeq(text, ";") {
		if name, value, _ := strings.Cut(declaration, ":"); properties[strings.TrimSpace(name)] {
			found[strings.TrimSpace(name)] = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(value), "!important"))
		}
	}
	return found
}

// applyStyles lays the rules of a style sheet that select by one tag, class or id, and then the
// style attribute, over each element's attributes.
func applyStyles(elements []*element, sheet string) {
	rules := map[string]map[string]string{}
	for rule := range strings.SplitSeq(commentPattern().ReplaceAllString(sheet, ""), "}") {
		selectors, body, _ := strings.Cut(rule, "{")
		declared := declarations(body)
		for selector := range strings.SplitSeq(selectors, ",") {
			selector = strings.TrimSpace(selector)
			if rules[selector] == nil {
				rules[selector] = map[string]string{}
			}
			maps.Copy(rules[selector], declared)
		}
	}
	for _, e := range elements {
		maps.Copy(e.attributes, rules[e.name])
		for class := range strings.FieldsSeq(e.attributes["class"]) {
			maps.Copy(e.attributes, rules["."+class])
		}
		maps.Copy(e.attributes, rules["#"+e.attributes["id"]])
		maps.Copy(e.attributes, declarations(e.attributes["style"]))
	}
}
