import { Changes } from "../../project/link/changes";
import type { FileView, Project } from "../../project/project";

interface Kept {
  key: string;
  surroundings: string;
  /** The inliner writes imports of its own, which files that come or go may lead elsewhere. */
  inlines: boolean;
}

interface Following {
  project: Project;
  device: string;
  changes: Changes;
  byFile: Map<string, Kept>;
}

/**
 * The key of a file that annotations reach changes with any edit in the project, as it must for a cache on disk. For
 * the results that this process made, we know better: they hold until an edit affects them.
 */
export class KeptResults {
  private following: Following | undefined;

  /** For a result with no warnings: those point to lines of other files, which any edit may move. */
  keep(view: FileView, device: string, key: string): void {
    if (view.isUntouched || !isFollowed(view)) return;
    const kept = { key, surroundings: surroundingsOf(view), inlines: view.reach.inlining };
    this.catchUp(view.project, device).set(view.module.file, kept);
  }

  /** Whether the result that was kept under `key` is what the file would give now. */
  holds(view: FileView, device: string, key: string): boolean {
    if (!isFollowed(view)) return false;
    const kept = this.catchUp(view.project, device).get(view.module.file);
    return kept?.key === key && kept.surroundings === surroundingsOf(view);
  }

  private catchUp(project: Project, device: string): Map<string, Kept> {
    const { snapshot } = project;
    const following: Following =
      this.following?.project === project && this.following.device === device
        ? this.following
        : { project, device, changes: new Changes(snapshot), byFile: new Map() };
    const { changes, byFile } = following;
    // Should this throw, nothing is kept.
    this.following = undefined;
    if (changes.snapshot.modules.resolver !== snapshot.modules.resolver)
      for (const [file, { inlines }] of byFile) if (inlines) byFile.delete(file);
    for (const file of changes.advanceTo(snapshot)) byFile.delete(file);
    this.following = following;
    return byFile;
  }
}

/** Nothing is known of what a text that is not on disk, or a file outside the project, depends on. */
function isFollowed({ project, module }: FileView): boolean {
  return project.snapshot.modules.at(module.file) === module;
}

/** What a result takes from the disk other than the sources' texts. */
function surroundingsOf(view: FileView): string {
  return JSON.stringify([view.isInModulePackage, view.unresolvedRequests().map(({ specifier }) => specifier)]);
}
