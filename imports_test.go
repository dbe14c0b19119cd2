package qsmtc_test

import (
	"go/build"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/qsmtc/qsmtc"

// mayImport gives, for each folder, the folders whose packages its own may import, beside its own and the utilities.
// The longest match decides. Above all, the verifier must share no lowering code with the compiler that it judges.
var mayImport = map[string][]string{
	"internal/ir/term":      {},
	"internal/ir/netlist":   {},
	"internal/ir/circuit":   {},
	"internal/ir/reduction": {"internal/ir/term"},
	"internal/sat":          {},
	"internal/source":       {},
	"internal/memory":       {},
	"internal/outfile":      {},
	"internal/frontend":     {"internal/source", "internal/ir/term"},
	"internal/passes":       {"internal/ir"},
	"internal/qasm":         {"internal/source", "internal/ir/circuit"},
	"internal/backend":      {"internal/source", "internal/ir/term", "internal/ir/circuit", "internal/ir/reduction", "internal/qasm", "internal/sat"},
	"internal/formulatest":  {"internal/source", "internal/frontend", "internal/ir/term"},
	"internal/passtest":     {"internal/ir", "internal/backend/lift", "internal/formulatest"},
	"internal/circuittest":  {"internal/ir/circuit"},
	".":                     {"internal/source", "internal/memory", "internal/frontend", "internal/ir", "internal/passes", "internal/qasm", "internal/backend"},

	// The command holds no compiler logic: beside the API, it gets only files, memory and the layout of text.
	"cmd/qsmtc": {".", "internal/source", "internal/outfile", "internal/memory", "internal/backend/report", "internal/backend/draw"},
}

var utilities = []string{"internal/english", "internal/fault", "internal/parallel", "internal/suggest"}

func within(folder string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return folder == root || strings.HasPrefix(folder, root+"/") })
}

func TestImportRules(t *testing.T) {
	packages := 0
	err := filepath.WalkDir(".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if dir != "." && entry.Name()[0] == '.' || entry.Name() == "testdata" {
			return fs.SkipDir
		}
		if pkg, _ := build.ImportDir(dir, 0); len(pkg.GoFiles) > 0 {
			packages++
			checkImports(t, filepath.ToSlash(dir), pkg.Imports)
		}
		return nil
	})
	if err != nil || packages < len(mayImport) {
		t.Errorf("found %d packages, and error %v", packages, err)
	}
}

func checkImports(t *testing.T, folder string, imports []string) {
	stage := folder
	for mayImport[stage] == nil && !slices.Contains(utilities, stage) {
		if stage = path.Dir(stage); stage == "." {
			t.Errorf("%s has no import rule", folder)
			return
		}
	}
	for _, imported := range imports {
		ours, isOurs := strings.CutPrefix(imported, module)
		ours = path.Clean("./" + ours)
		if isOurs && !within(ours, stage) && !within(ours, utilities...) && !within(ours, mayImport[stage]...) {
			t.Errorf("%s may not import %s", folder, ours)
		}
	}
}
