//! The types that the labelled queries name as the user's own.
#![allow(dead_code)]

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::{Json, Router};
use clap::Parser;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;

/// What the program is started with.
#[derive(Clone, Debug, Parser)]
pub struct Args {
    pub config: PathBuf,
    pub port: u16,
}

/// What its file of settings holds.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Config {
    pub name: String,
    pub listen: SocketAddr,
    pub workers: usize,
}

/// Somebody with an account.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct User {
    pub id: u64,
    pub name: String,
    pub email: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct AppState {
    pub users: Arc<Mutex<IndexMap<u64, User>>>,
}

#[derive(Debug)]
pub struct AppError(pub anyhow::Error);

impl IntoResponse for AppError {
    fn into_response(self) -> Response {
        StatusCode::INTERNAL_SERVER_ERROR.into_response()
    }
}

async fn user(state: State<AppState>, id: Path<u64>) -> Result<Json<User>, AppError> {
    match state.users.lock().await.get(&*id) {
        Some(user) => Ok(Json(user.clone())),
        None => Err(AppError(anyhow::Error::msg("unknown id"))),
    }
}

fn routes() -> Router<AppState> {
    Router::new().route("/{id}", axum::routing::get(user))
}

fn main() {
    Args::parse();
}
