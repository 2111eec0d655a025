/** A model's objective, in TeX. */
import type { Model } from '../core/models/model.ts';

const DATA_TERMS: Record<Model['dataTerm'], string> = {
  'least-squares': String.raw`\tfrac{\lambda_0}{2} \|Rx - z\|^2`,
  weighted: String.raw`\tfrac{\lambda_0}{2} \sum w\,(Rx - z)^2`,
  poisson: String.raw`\lambda_0 \sum (Rx - z \log Rx)`,
};

const REGULARISERS: Record<Model['regulariser'], string> = {
  tv: String.raw`\mathrm{TV}_\varepsilon(x)`,
  tgv: String.raw`\mathrm{TGV}_\varepsilon(x)`,
};

export function objectiveTex({ dataTerm, regulariser }: Model): string {
  return String.raw`${DATA_TERMS[dataTerm]} + \lambda\,${REGULARISERS[regulariser]} + \tfrac{\lambda_2}{2} \|x\|^2`;
}
