import type * as t from "@babel/types";
import { Annotations } from "../../annotations/read";
import type { Tree } from "../../project/files/trees";
import { surveyAbsence } from "../../project/findings/survey";
import { analyse } from "../../project/gather";
import type { FileView } from "../../project/project";
import { lazy } from "../../rules/lazy";
import { analyseScopes } from "../../syntax/analyse-scopes";

/** What can be known of one state of a tree without a device. Each part is worked out when it is first asked for. */
export class Study {
  constructor(
    private readonly tree: Pick<Tree, "ast"> & Partial<Tree>,
    private readonly view: FileView,
    private readonly isEdited = false,
  ) {}

  get ast(): t.File {
    return this.tree.ast;
  }

  readonly scopes = lazy(() => this.tree.scopes ?? analyseScopes(this.ast.program));

  readonly annotations = lazy(
    () =>
      this.tree.annotations ?? new Annotations(this.scopes(), this.view.module.configTags, this.view.module.annotated),
  );

  readonly analysis = lazy(() => {
    const { module, snapshot } = this.view;
    const oracle = this.isEdited ? undefined : snapshot.oracleFor(module);
    return analyse(module.file, this.scopes(), this.annotations(), oracle);
  });

  readonly survey = lazy(() => surveyAbsence(this.analysis(), this.view));
}
