package scenefile

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/internal/input"
)

// walkSchema calls visit for each key of the schema that n uses or, if n is nil, for every key.
func walkSchema(root, s *schema, n *node, seen map[*schema]bool, visit func(name string, key *schema)) {
	if s == nil || n == nil && seen[s] {
		return
	}
	seen[s] = true
	if name, ok := strings.CutPrefix(s.Ref, "#/$defs/"); ok {
		walkSchema(root, root.Defs[name], n, seen, visit)
	}
	for _, choice := range s.AnyOf {
		walkSchema(root, choice, n, seen, visit)
	}
	for name, key := range s.Properties {
		if shared, ok := strings.CutPrefix(key.Ref, "#/$defs/shape/properties/"); ok {
			key = root.Defs["shape"].Properties[shared]
		}
		if n == nil || n.get(name) != nil {
			visit(name, key)
			walkSchema(root, key, n.get(name), seen, visit)
		}
	}
	inner := s.Items
	if named := new(schema); json.Unmarshal(s.Additional, named) == nil {
		inner = named
	}
	if n == nil {
		walkSchema(root, inner, nil, seen, visit)
		return
	}
	for i := range n.items {
		walkSchema(root, inner, &n.items[i], seen, visit)
	}
}

func TestTheStoredFilesUseEveryKey(t *testing.T) {
	var root schema
	if err := json.Unmarshal(Schema(), &root); err != nil {
		t.Fatal(err)
	}
	var used []string
	for _, name := range []string{"testdata/version1.yaml", "testdata/view.yaml"} {
		file, err := input.Open(name, input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		document, err := parse(file)
		if err != nil {
			t.Fatal(err)
		}
		walkSchema(&root, &root, document, map[*schema]bool{}, func(name string, key *schema) { used = append(used, name+": "+key.Description) })
	}
	count := 0
	walkSchema(&root, &root, nil, map[*schema]bool{}, func(name string, key *schema) {
		count++
		if !slices.Contains(used, name+": "+key.Description) {
			t.Errorf("no stored file uses %s: %s", name, key.Description)
		}
	})
	if count < 100 {
		t.Errorf("only %d keys were found in the schema", count)
	}
}

func TestABlackLightIsOff(t *testing.T) {
	s := mustRead(t, "objects: []\nlights: [{sun: {direction: [0, 0, -1], strength: 0}}, {point: {at: [0, 0, 1], color: 0}}]")
	if len(s.Lights) != 0 || s.InStudio() {
		t.Errorf("the lights are %v, and the studio's are on: %v", s.Lights, s.InStudio())
	}
}
