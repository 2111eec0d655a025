/** Whether a page is the studio, of any release. index.html carries this attribute. */
export const isStudio = (html: string) => html.includes('data-adjoint-studio');
