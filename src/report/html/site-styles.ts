export const SITE_STYLES = '';
