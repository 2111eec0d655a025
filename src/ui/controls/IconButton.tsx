import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

export interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  hint?: string;
  /** Shows the label beside the icon, where there is room. */
  worded?: boolean;
}

export function IconButton({
  icon: Icon,
  label,
  hint,
  worded,
  className = '',
  ...rest
}: IconButtonProps) {
  return (
    <button
      type="button"
      aria-label={label}
      title={hint ?? label}
      className={`${worded ? 'worded' : 'icon'} ${className}`}
      {...rest}
    >
      <Icon size={15} aria-hidden />
      {worded && <span>{label}</span>}
    </button>
  );
}
