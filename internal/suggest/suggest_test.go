package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"center", "radius", "translate"}
	for name, want := range map[string]string{
		"radus": `did you mean "radius"?`, "centre": `did you mean "center"?`, "RADIUS": `did you mean "radius"?`,
		"trans": `did you mean "translate"?`, "x": "use one of: center, radius, translate",
	} {
		if got := Hint(name, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", name, got, want)
		}
	}
}
