import { apiCompat } from "./api-compat";
import { brokenPath } from "./broken-path";
import { compatConflict } from "./compat-conflict";
import { compatExcludesLocal } from "./compat-excludes-local";
import { compatNarrowed } from "./compat-narrowed";
import { exportClash } from "./export-clash";
import { extensionImport } from "./extension-import";
import { ignoredSubprojectKey, ignoredTarget } from "./ignored-keys";
import { importConflict } from "./import-conflict";
import { invalidCompat } from "./invalid-compat";
import { invalidField } from "./invalid-field";
import { invalidSettings } from "./invalid-settings";
import { limitExceeded } from "./limits";
import { ignoredManifest, manifestDrift, manifestMismatch, manifestStale } from "./manifests";
import { methodOverwrite } from "./method-overwrite";
import { missingCompat } from "./missing-compat";
import { missingDependency } from "./missing-dependency";
import { misspelledKey } from "./misspelled-key";
import { outdatedCompat } from "./outdated-compat";
import { packageNameClash } from "./package-name-clash";
import { methodDeletion, precompileDisabled } from "./precompilation";
import type { Rule } from "./rule";
import { shadowsParentFunction } from "./shadows-parent-function";
import { stackedVersionConflict } from "./stacked-version-conflict";
import { stdlibCompat } from "./stdlib-compat";
import { tomlSyntax } from "./toml-syntax";
import { typePiracy } from "./type-piracy";
import { extendWithoutImport, implicitConstructor } from "./unimported-methods";
import { unlistedPackage } from "./unlisted-package";
import { unreadableFile } from "./unreadable-file";
import { unsatisfiable } from "./unsatisfiable";
import { unusedDependency } from "./unused-dependency";
import { uuidMismatch } from "./uuid-mismatch";
import { yankedVersion } from "./yanked-version";

/** In the order of the manual. */
export const RULES: readonly Rule[] = [
  // Project files
  tomlSyntax,
  invalidField,
  invalidCompat,
  misspelledKey,
  ignoredSubprojectKey,
  ignoredTarget,
  unlistedPackage,
  brokenPath,
  missingCompat,
  // Between projects
  compatConflict,
  compatExcludesLocal,
  compatNarrowed,
  uuidMismatch,
  packageNameClash,
  // Loading packages
  extensionImport,
  missingDependency,
  unusedDependency,
  // Names
  exportClash,
  importConflict,
  extendWithoutImport,
  implicitConstructor,
  shadowsParentFunction,
  // Methods
  methodOverwrite,
  methodDeletion,
  typePiracy,
  precompileDisabled,
  // Manifests and registries
  unsatisfiable,
  manifestMismatch,
  manifestStale,
  manifestDrift,
  ignoredManifest,
  yankedVersion,
  outdatedCompat,
  stdlibCompat,
  apiCompat,
  stackedVersionConflict,
  // Files and settings
  unreadableFile,
  limitExceeded,
  invalidSettings(() => RULES.map(({ code }) => code)),
];
