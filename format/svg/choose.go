package svg

import "github.com/hewn3d/hewn/internal/input"

// choose finds the elements that Options.ID and Options.Layer ask for.
func (p *painter) choose() error {
	id, layer := p.options.ID, p.options.Layer
	if id == "" && layer == "" {
		return nil
	}
	p.chosen = map[*element]bool{}
	var visit func(e *element, inLayer bool) bool
	visit = func(e *element, inLayer bool) (found bool) {
		isLayer := e.attributes["inkscape:groupmode"] == "layer" && e.attributes["inkscape:label"] == layer
		inLayer = inLayer || isLayer
		for _, child := range e.children {
			found = visit(child, inLayer) || found
		}
		matches := id == "" && isLayer || id != "" && inLayer && e.attributes["id"] == id
		p.chosen[e] = matches
		return matches || found
	}
	switch {
	case visit(p.root, layer == ""):
		return nil
	case id == "":
		return p.file.Errorf(0, 0, "there is no layer %s", input.Quote(layer))
	case layer == "":
		return p.file.Errorf(0, 0, "there is no element with the id %s", input.Quote(id))
	}
	return p.file.Errorf(0, 0, "there is no element with the id %s in a layer %s", input.Quote(id), input.Quote(layer))
}
