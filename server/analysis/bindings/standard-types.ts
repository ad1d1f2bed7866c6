/** The types that packages most often take from standard libraries, whose source is there only with a Julia. */
import { stdlibUuid } from "../../pkg/stdlibs";
import type { Version } from "../../pkg/version";
import type { Namespace } from "./binding";

const TYPES: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    LinearAlgebra:
      "Adjoint Bidiagonal BunchKaufman Cholesky CholeskyPivoted ColumnNorm Diagonal Eigen Factorization Hermitian " +
      "Hessenberg LDLt LQ LU LowerTriangular NoPivot QR QRPivoted RowMaximum SVD Schur SymTridiagonal Symmetric " +
      "Transpose Tridiagonal UniformScaling UnitLowerTriangular UnitUpperTriangular UpperHessenberg UpperTriangular",
    SparseArrays: "AbstractSparseArray AbstractSparseMatrix AbstractSparseVector SparseMatrixCSC SparseVector",
    Dates:
      "Date DateFormat DatePeriod DateTime Day Hour Millisecond Minute Month Period Second Time TimePeriod TimeType Week Year",
    Random: "AbstractRNG MersenneTwister RandomDevice TaskLocalRNG Xoshiro",
  }).map(([library, names]) => [`${stdlibUuid(library)}:${library}`, names.split(" ")]),
);

/** Julia 1.6 lacks some of them. */
const FIRST_WITH_ALL = 7;

/** Types that a module without source is sure to export. */
export const standardTypesOf = ({ key }: Namespace, { minor }: Version): readonly string[] =>
  (minor >= FIRST_WITH_ALL ? TYPES.get(key) : undefined) ?? [];
