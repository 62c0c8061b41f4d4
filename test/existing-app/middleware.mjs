export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function auth(req, _res, next) {
  req.user = req.app.locals.db.users.find(({ token }) => req.get('Authorization') === `Token ${token}`);
  next(req.user ? undefined : new ApiError(401, 'Please sign in'));
}

export const validate = (field) => (req, _res, next) =>
  next(typeof req.body?.[field] === 'string' ? undefined : new ApiError(400, `"${field}" is required`));

export function handleError({ status = 500, message }, _req, res, _next) {
  res.status(status).json({ success: false, errors: [message] });
}
