package customizer

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/internal/input"
)

func TestSetsLoadAndSaveAndKeepTheRest(t *testing.T) {
	parameters := Describe("n = 1; // [0:10]\ns = \"\"; // 3\nm = 1; // [1, 2]\nv = [0, 0];\non = false;", []Assignment{
		{"n", Value{Number: 1}, 1}, {"s", Value{Type: Text}, 2}, {"m", Value{Number: 1}, 3}, {"v", Value{Type: Vector, Len: 2}, 4}, {"on", Value{Type: Bool}, 5},
	})
	read := func(text string) (*Sets, error) { return ReadSets(&input.File{Name: "a.json", Data: []byte(text)}) }
	sets, err := read(`{"note": [1], "parameterSets": {"z": {"n": "50", "s": "<é>!", "m": "3", "v": "[1,-2.5]", "on": true, "old": "1"}, "a": ""}}`)
	if err != nil {
		t.Fatal(err)
	}
	values, unused, err := sets.Values("z", parameters)
	if got := fmt.Sprint(values, unused, err); got != "map[m:1 n:10 on:true s:<é> v:[1, -2.5]] [m old] <nil>" {
		t.Error(got)
	}
	parameters[1].Value = values["s"]
	sets.Put("new", parameters[:2])
	var saved strings.Builder
	err = sets.Write(&saved)
	const want = `{"note":[1],"parameterSets":{"z":{"n":"50","s":"<é>!","m":"3","v":"[1,-2.5]","on":true,"old":"1"},"a":{},` +
		`"new":{"n":"1","s":"<é>"}},"fileFormatVersion":"1"}`
	if got := strings.Join(strings.Fields(saved.String()), ""); err != nil || got != want {
		t.Error(got, err)
	}
	for _, broken := range []string{"", "[]", `{"parameterSets": 1}`, `{"parameterSets": {"a": []}}`, `{"a": `} {
		if _, err := read(broken); err == nil {
			t.Errorf("%q is read", broken)
		}
	}
}
