package kernel

import (
	"os"
	"regexp"
	"testing"
)

// The generator's register allocator hands out the upper sixteen registers when it runs short, and
// the assembler then silently uses AVX-512 encodings for them. Package raytrace tests the results.
func TestAVX2KernelsNeedOnlyAVX2(t *testing.T) {
	source, err := os.ReadFile("kernel_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	functions := regexp.MustCompile(`(?s)TEXT ·(\w+(?:AVX2|Vector))\(.*?\tRET`).FindAllSubmatch(source, -1)
	if len(functions) < 6 {
		t.Fatalf("found only %d functions", len(functions))
	}
	for _, f := range functions {
		if register := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`).Find(f[0]); register != nil {
			t.Errorf("%s uses %s", f[1], register)
		}
	}
}
